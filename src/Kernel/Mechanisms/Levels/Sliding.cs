using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// Where the flows on both sides of a switch push towards it, it would flip without end. The state then slides along the edge,
/// by the mix of both sides' flows that keeps it there (Filippov's solution), which is the limit of ever shorter steps.
/// </summary>
internal sealed class Sliding(LevelEquations equations, Switchboard board, int size) : IOdeSystem
{
    private readonly List<Switch> sliding = [];
    private readonly double[] own = new double[size], other = new double[size], probe = new double[size];
    private double reach;

    /// <summary>Evaluates every switch's argument in the replication.</summary>
    public Routine Arguments { get; set; } = null!;

    /// <summary>Lists the switches that slide.</summary>
    public void Gather()
    {
        sliding.Clear();
        foreach (var (candidate, _) in board.Switches)
        {
            if (candidate.Now.IsSliding) sliding.Add(candidate);
        }
    }

    public void Derive(double time, ReadOnlySpan<double> state, Span<double> slope)
    {
        equations.Derive(time, state, slope);
        if (sliding.Count == 0) return;
        slope.CopyTo(own);
        foreach (var edge in sliding)
        {
            (var value, edge.Now.Value) = (edge.Now.Value, edge.Now.Other);
            equations.Derive(time, state, other);
            edge.Now.Value = value;
            for (var i = 0; i < size; i++) other[i] += slope[i] - own[i];
            var (here, there) = (Drift(edge, time, state, slope), Drift(edge, time, state, other));
            var share = here >= 0 ? 0 : there <= 0 ? 1 : here / (here - there);
            for (var i = 0; i < size; i++) slope[i] += share * (other[i] - slope[i]);
        }
    }

    /// <summary>Whether the flows push a switch that has just flipped straight back.</summary>
    /// <param name="edge">The switch.</param>
    /// <param name="time">The time.</param>
    /// <param name="state">The state.</param>
    /// <param name="scale">A time over which the flows change little.</param>
    public bool PushesBack(Switch edge, double time, ReadOnlySpan<double> state, double scale)
    {
        if (sliding.Count == 0) reach = Math.Max(1e-4 * scale, 1e-9 * Math.Abs(time));
        equations.Derive(time, state, own);

        // An empty stock is pushed back too, but can go no lower.
        return Drift(edge, time, state, own) is var drift && (drift < 0 || (drift == 0 && equations.Stocks.AreAnyLow));
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        reach = snapshot.SaveOrRestore(reach);
        Gather();
    }

    // How fast a slope carries the argument onto the switch's present side, by a central difference.
    private double Drift(Switch edge, double time, ReadOnlySpan<double> state, ReadOnlySpan<double> slope) =>
        edge.Now.Direction * (Ahead(edge, time, state, slope, reach) - Ahead(edge, time, state, slope, -reach));

    private double Ahead(Switch edge, double time, ReadOnlySpan<double> state, ReadOnlySpan<double> slope, double by)
    {
        for (var i = 0; i < size; i++) probe[i] = state[i] + by * slope[i];
        equations.Show(time + by, probe);
        Arguments.Run();
        return edge.Argument;
    }
}
