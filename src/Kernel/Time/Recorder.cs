using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Time;

/// <summary>Reads the recorded names at each time of the grid, and the outputs at the end. It changes nothing.</summary>
internal sealed class Recorder
{
    /// <summary>A real stock that decays keeps a trace, so that it never counts as empty. It is reported as 0.</summary>
    private const double Negligible = 1e-90;

    private readonly ImmutableArray<double> grid;
    private readonly Routine recorded;
    private readonly Routine outputs;
    private int rows;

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
        Path = new double[grid.Length * Width];
    }

    private Recorder() => (grid, recorded, outputs, Path, Next) = ([], null!, null!, [], double.PositiveInfinity);

    /// <summary>One that is never due, for a motion whose grid points someone else has recorded.</summary>
    public static Recorder Idle { get; } = new();

    /// <summary>A row of recorded values for each time of the grid.</summary>
    public double[] Path { get; }

    public int Width => recorded.Results.Length;

    /// <summary>The next time to record, or infinity.</summary>
    public double Next { get; private set; }

    public void Start() => MoveTo(0);

    /// <summary>Whether the next grid point lies before a time, and does not tie with it.</summary>
    public bool IsDueBefore(double time) => Instant.Latest(Next) < time;

    /// <summary>Takes the replication's values as those at <see cref="Next"/>.</summary>
    public void Record()
    {
        Row().CopyTo(Path.AsSpan(rows * Width));
        MoveTo(rows + 1);
    }

    /// <summary>Fills the rest of the path with the present values.</summary>
    public void Finish()
    {
        if (rows == grid.Length) return;
        var last = Row();
        for (var row = rows; row < grid.Length; row++) last.CopyTo(Path.AsSpan(row * Width));
    }

    public ReadOnlySpan<double> Row() => recorded.Run();

    public ReadOnlySpan<double> Outputs() => outputs.Run();

    public void SaveOrRestore(Snapshot snapshot)
    {
        MoveTo(snapshot.SaveOrRestore(rows));
        snapshot.SaveOrRestore(Path.AsSpan(0, rows * Width));
    }

    private void MoveTo(int row) => (rows, Next) = (row, row < grid.Length ? grid[row] : double.PositiveInfinity);
}
