using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Markov;

/// <summary>One state's row of the transition matrix: its entries that are not 0.</summary>
/// <param name="State">The values of all that the rates read.</param>
/// <param name="Flows">The flow behind each entry.</param>
/// <param name="RunningSums">The running sums of the entries' rates.</param>
internal sealed record Row(double[] State, int[] Flows, double[] RunningSums)
{
    /// <summary>The rate of leaving the state.</summary>
    public double Total { get; } = RunningSums.LastOrDefault();

    /// <summary>The row that each entry last led to.</summary>
    public Row?[] Next { get; } = new Row?[Flows.Length];
}

/// <summary>
/// The rows of the states that have been visited. A row is a function of its state alone, so keeping it from one replication
/// to the next, or forgetting all at the bound, changes no result.
/// </summary>
internal sealed class TransitionMatrix
{
    /// <summary>The most that one thread keeps.</summary>
    public const long MostBytes = 32 << 20;

    private const int BytesPerRow = 200;
    private const int BytesPerEntry = 20;
    private readonly Dictionary<double[], Row> rows = new(new SameBits());
    private readonly Situation situation;
    private readonly Alternatives flows;
    private readonly int[] slots;
    private readonly double[] state;
    private readonly long mostBytes;
    private long bytes;

    public TransitionMatrix(Situation situation, Alternatives flows, long mostBytes = MostBytes)
    {
        (this.situation, this.flows, this.mostBytes) = (situation, flows, mostBytes);
        slots = [.. flows.Reads.Distinct()];
        state = new double[slots.Length];
    }

    public int Count => rows.Count;

    /// <summary>The row of the present state.</summary>
    /// <param name="likely">A row to try before any look-up.</param>
    public Row Present(Row? likely = null)
    {
        for (var i = 0; i < slots.Length; i++) state[i] = situation.Values[slots[i]];
        if (likely is not null && rows.Comparer.Equals(likely.State, state)) return likely;
        if (rows.TryGetValue(state, out var known)) return known;

        var row = Build();
        var size = BytesPerRow + sizeof(double) * state.Length + BytesPerEntry * row.Flows.Length;
        if ((bytes += size) > mostBytes)
        {
            rows.Clear();
            bytes = size;
        }

        return rows[row.State] = row;
    }

    private Row Build()
    {
        flows.Refresh();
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
