namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// A weighted sum of the counts that no flow raises. It shows that the state space is finite, and bounds its size.
/// </summary>
/// <param name="Entities">The most that any one count can reach.</param>
/// <param name="Compartments">How many counts change.</param>
/// <param name="IsClosed">Whether every flow keeps the plain sum.</param>
internal sealed record Population(double Entities, int Compartments, bool IsClosed)
{
    private const int MostRounds = 200;

    /// <summary>The ways to put the entities in the compartments, or else outside.</summary>
    public double Situations => Combinations(Entities, Compartments + (IsClosed ? 0 : 1));

    /// <summary>The ways to put n entities that are alike in k compartments, C(n + k - 1, k - 1).</summary>
    public static double Combinations(double n, int k) =>
        Enumerable.Range(1, Math.Max(k - 1, 0)).Aggregate(1.0, (ways, i) => Math.Round(ways * (n + i) / i));

    /// <summary>The bound for a space that holds only its start states, or null if none is found.</summary>
    public static Population? Of(StateSpace space)
    {
        var (dynamics, kept) = (space.Dynamics, space.Slots.ToHashSet());
        var all = dynamics.Jumps.Select(jump => jump.Change).ToList();
        if (dynamics.Events.Any || all.Contains(null)) return null;
        var changes = all.Select(change => change!.Where(leg => kept.Contains(leg.Key) && leg.Value != 0).ToArray()).ToList();
        var scope = dynamics.Plan.Scope;
        if (changes.Exists(change => change.Any(leg => !scope.IsCounted(scope.SlotNames[leg.Key]) && leg.Value < 1))) return null;
        if (Weights(changes) is not { } weights) return null;

        var entities = Enumerable.Range(0, space.Count).Max(state =>
        {
            space.Show(state);
            return weights.Sum(weight => weight.Value * dynamics.Values[weight.Key]);
        });
        var isClosed = changes.TrueForAll(change => change.Sum(leg => leg.Value) == 0);
        return new(Math.Floor(entities), weights.Count, isClosed);
    }

    // A flow that would raise the sum has the weights of its sources raised. If that never settles, something can multiply.
    private static Dictionary<int, double>? Weights(List<KeyValuePair<int, double>[]> changes)
    {
        var weights = changes.SelectMany(change => change).Select(leg => leg.Key).Distinct().ToDictionary(slot => slot, _ => 1.0);
        for (var round = 0; round < MostRounds; round++)
        {
            var isSettled = true;
            foreach (var change in changes)
            {
                var gain = change.Sum(leg => leg.Value * weights[leg.Key]);
                if (gain <= 0) continue;
                var taken = -change.Sum(leg => Math.Min(leg.Value, 0));
                if (taken == 0 || gain > Limits.Count) return null;
                foreach (var leg in change.Where(leg => leg.Value < 0)) weights[leg.Key] += gain / taken;
                isSettled = false;
            }

            if (isSettled) return weights;
        }

        return null;
    }
}
