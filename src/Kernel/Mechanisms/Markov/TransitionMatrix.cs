using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Markov;

/// <summary>One state's row of the transition matrix. A kept row leaves out the entries that are 0.</summary>
/// <param name="State">The values of all that the rates read.</param>
/// <param name="Flows">The flow behind each entry.</param>
/// <param name="RunningSums">The running sums of the entries' rates.</param>
internal sealed record Row(double[] State, int[] Flows, double[] RunningSums)
{
    /// <summary>The rate of leaving the state.</summary>
    public double Total => RunningSums.Length == 0 ? 0 : RunningSums[^1];

    /// <summary>The row that each entry last led to.</summary>
    public Row?[] Next { get; } = new Row?[Flows.Length];
}

/// <summary>
/// The rows of the states that were visited first, up to a bound. Any other is worked out at each visit. A row is a function of
/// its state alone, so what is kept from one replication to the next changes no result.
/// </summary>
internal sealed class TransitionMatrix
{
    /// <summary>The most that one thread keeps.</summary>
    public const long MostBytes = 32 << 20;

    private const int BytesPerRow = 200;
    private const int BytesPerEntry = 20;
    private readonly Dictionary<double[], Row> rows = new(new SameBits());
    private readonly ReplicationState replication;
    private readonly Alternatives flows;
    private readonly int[] slots;
    private readonly double[] state;
    private readonly Row passing;
    private long room;

    public TransitionMatrix(ReplicationState replication, Alternatives flows, long mostBytes)
    {
        (this.replication, this.flows, room) = (replication, flows, mostBytes);
        slots = [.. flows.Reads.Distinct()];
        state = new double[slots.Length];
        passing = new Row(state, [.. Enumerable.Range(0, flows.Flows.Length)], flows.RunningSums);
    }

    public int Count => rows.Count;

    /// <summary>The row of the present state. One that is not kept holds only until the next call.</summary>
    /// <param name="likely">A row to try before any look-up.</param>
    public Row Present(Row? likely = null)
    {
        for (var i = 0; i < slots.Length; i++) state[i] = replication.Values[slots[i]];
        if (likely is not null && !ReferenceEquals(likely, passing) && rows.Comparer.Equals(likely.State, state)) return likely;
        if (rows.TryGetValue(state, out var known)) return known;

        flows.Refresh();
        if (room <= 0) return passing;
        var row = Build();
        room -= BytesPerRow + sizeof(double) * state.Length + BytesPerEntry * row.Flows.Length;
        return rows[row.State] = row;
    }

    private Row Build()
    {
        var sums = flows.RunningSums;
        bool IsOpen(int f) => sums[f] > (f == 0 ? 0 : sums[f - 1]);
        var count = 0;
        for (var f = 0; f < sums.Length; f++) count += IsOpen(f) ? 1 : 0;

        var (open, running) = (new int[count], new double[count]);
        for (int f = 0, entry = 0; entry < count; f++)
        {
            if (IsOpen(f)) (open[entry], running[entry++]) = (f, sums[f]);
        }

        return new Row([.. state], open, running);
    }
}
