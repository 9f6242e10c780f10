using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>A row of recorded values for each time of the grid, of which some are filled.</summary>
internal sealed class RecordedPath(double[] values)
{
    public double[] Values => values;

    public int Rows { get; set; }
}

/// <summary>Reads the recorded names at each time of the grid, and the outputs at the end. It changes nothing.</summary>
internal sealed class Recorder
{
    /// <summary>A real stock that decays keeps a trace, so that it never counts as empty. It is reported as 0.</summary>
    private const double Negligible = 1e-90;

    private readonly ImmutableArray<double> grid;
    private readonly Routine recorded;
    private readonly Routine outputs;

    public Recorder(ReplicationState replication)
    {
        var plan = replication.Plan;
        grid = plan.Timeline.Grid;
        var hasTraces = plan.IsDeterministic && plan.Scope.SlotNames.Any(plan.Scope.IsCounted);
        Wire Shown(Wire value) => hasTraces ? (value.Apply(Op.Abs) <= Negligible).Select(value.Tape.Constant(0), value) : value;
        recorded = replication.Compile(compiler => plan.Recorded.Select(name => Shown(compiler.Resolve(name))));
        outputs = replication.Compile(compiler => plan.Model.Outputs.Select(output =>
        {
            compiler.Draws = replication.Draws(Planning.Site.Of(output, "output"));
            var value = compiler.Compile(output.Value);
            if (plan.Scope.Find(output.Name) is null) compiler.Bind(output.Name, value);
            return Shown(value);
        }));
    }

    /// <summary>The path that it writes. Lanes that share a calendar each have their own.</summary>
    public RecordedPath Current { get; set; } = null!;

    public double[] Path => Current.Values;

    public int Width => recorded.Results.Length;

    /// <summary>The next time to record, or infinity.</summary>
    public double Next => Current.Rows < grid.Length ? grid[Current.Rows] : double.PositiveInfinity;

    public RecordedPath NewPath() => new(new double[grid.Length * Width]);

    public void Start() => Current.Rows = 0;

    /// <summary>Whether the next grid point lies before a time, and does not tie with it.</summary>
    public bool IsDueBefore(double time) => Instant.Latest(Next) < time;

    /// <summary>Takes the replication's values as those at <see cref="Next"/>.</summary>
    public void Record() => recorded.Run().CopyTo(Path.AsSpan(Current.Rows++ * Width));

    /// <summary>Fills the rest of the path with the present values.</summary>
    public void Finish()
    {
        if (Current.Rows == grid.Length) return;
        var last = recorded.Run();
        for (var row = Current.Rows; row < grid.Length; row++) last.CopyTo(Path.AsSpan(row * Width));
    }

    public ReadOnlySpan<double> Outputs() => outputs.Run();

    public void SaveOrRestore(Snapshot snapshot)
    {
        Current.Rows = snapshot.SaveOrRestore(Current.Rows);
        snapshot.SaveOrRestore(Path.AsSpan(0, Current.Rows * Width));
    }
}
