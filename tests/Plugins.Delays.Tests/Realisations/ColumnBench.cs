namespace PoissonPlatform.Plugins.Delays.Tests;

/// <summary>A block's buffers with a stream for each lane, driven by hand.</summary>
internal sealed class ColumnBench
{
    private readonly ulong[] a, b;
    private readonly double[] memory;

    /// <param name="sojourn">The stay.</param>
    /// <param name="step">The step.</param>
    /// <param name="lanes">The lanes.</param>
    /// <param name="atStart">Whether the stay has the values that it was realised with, which the buffer has a table for.</param>
    public ColumnBench(string sojourn, double step, int lanes, bool atStart = true)
    {
        (Law, Values) = Calls.Bind(sojourn);
        var timetable = (Timetable)new BufferRealisation().Realise(new(Law, [.. Values.Select(v => atStart ? v : 2 * v + 1)]));
        Columns = timetable.CreateColumns!(new(lanes, 0, step) { Refuse = (lane, cause) => Refusals.Add((lane, cause)) });
        (a, b, memory) = (new ulong[lanes], new ulong[lanes], new double[lanes]);
        for (var lane = 0; lane < lanes; lane++) Start(lane, lane);
    }

    public Law Law { get; }

    public double[] Values { get; }

    public DelayColumns Columns { get; }

    public List<(int Lane, string Cause)> Refusals { get; } = [];

    public ISampler Sampler { get; init; } = Calls.Sampler;

    public IGenerator Generator { get; init; } = Calls.Generator;

    public StreamColumn Streams => new(Generator, a, b, memory);

    public void Start(int lane, long replication)
    {
        Columns.Clear(lane);
        (a[lane], b[lane]) = Calls.Generator.Start(5, 6, replication);
    }

    /// <summary>Gives those who leave at once.</summary>
    public double[] Admit(double[] counts, double[]? values = null)
    {
        var passing = new double[counts.Length];
        Columns.Admit(0, counts, values ?? Values, Sampler, Streams, passing);
        return passing;
    }

    public double[] AdmitToEach(double count) => Admit([.. a.Select(_ => count)]);

    public void Withdraw(double[] counts) => Columns.Withdraw(counts, Sampler, Streams);

    public double[] Advance()
    {
        var leaving = new double[a.Length];
        Columns.Advance(leaving);
        return leaving;
    }

    /// <summary>Admits batches to every lane, and gives the exits of all lanes by entrance, until all have left.</summary>
    public double[] Exits(double count, int batches, int mostSlices = 100_000)
    {
        List<double> exits = [Enumerable.Range(0, batches).Sum(_ => AdmitToEach(count).Sum())];
        for (var left = count * batches * a.Length - exits[0]; left > 0 && exits.Count <= mostSlices; left -= exits[^1])
            exits.Add(Advance().Sum());
        return [.. exits];
    }
}
