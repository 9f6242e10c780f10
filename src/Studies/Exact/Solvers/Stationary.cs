namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// The stationary distribution of a closed class: the time spent in each state between two visits to one of them.
/// </summary>
internal static class Stationary
{
    private const int LongestWalk = 2_000_000;

    /// <summary>The states with their shares. Transitions to the frontier are left out.</summary>
    public static (int[] States, double[] Shares) Of(StateSpace space, int[] members, CancellationToken cancellation)
    {
        var home = MostVisited(space, members);
        var block = new Block(space, [.. members.Where(state => state != home)], reflects: true);
        var inflow = new Dictionary<int, double>();
        foreach (var (target, rate) in space.Targets(home).ToArray().Zip(space.Rates(home).ToArray()))
            inflow[target] = inflow.GetValueOrDefault(target) + rate;

        var time = Array.ConvertAll(block.States, inflow.GetValueOrDefault);
        block.Solver(cancellation).Solve(time);
        var total = 1 + time.Sum();
        return double.IsFinite(total)
            ? ([home, .. block.States], [1 / total, .. time.Select(spent => spent / total)])
            : throw MarkovForm.Refusal("its long-run probabilities differ by more than a number can hold");
    }

    // Any state would do in exact arithmetic. A likely one keeps the times finite, and the iteration well conditioned.
    private static int MostVisited(StateSpace space, int[] members)
    {
        var (state, chance, visits) = (members[0], new Random(0), new Dictionary<int, int>());
        var steps = (int)Math.Min(20L * members.Length, LongestWalk);
        for (var step = 0; step < steps; step++)
        {
            var (left, edge) = (chance.NextDouble() * space.Exit(state), 0);
            var rates = space.Rates(state);
            while (edge + 1 < rates.Length && (left -= rates[edge]) > 0) edge++;
            if (space.IsExpanded(space.Targets(state)[edge])) state = space.Targets(state)[edge];
            if (2 * step >= steps) visits[state] = visits.GetValueOrDefault(state) + 1;
        }

        return visits.MaxBy(pair => pair.Value).Key;
    }
}
