using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>Stops that take their arrivals one by one, in order of time, as those that feed each other in circles must.</summary>
internal sealed class Circuit : ISection
{
    private readonly (TimeList Times, Stop To, int Amount)[] inlets;
    private readonly Junction[] junctions;

    private Circuit(Dictionary<string, Stop> stops, List<Link> entering)
    {
        inlets = [.. entering.Select(link => (link.Times, stops[link.Target!], link.Amount))];
        junctions = [.. stops.Values.OfType<Junction>()];
    }

    /// <summary>The section that sweeps some stops, given by name, among all the links of a network.</summary>
    public static ISection Of(Dictionary<string, Stop> stops, IEnumerable<Link> links)
    {
        var own = stops.Values.SelectMany(stop => stop.Links).ToHashSet();
        var entering = links.Where(link => link.Target is not null && stops.ContainsKey(link.Target)).ToList();
        if (stops.Values.ToArray() is [SweptStation only] && entering.TrueForAll(link => link.Amount == 1 && !own.Contains(link)))
            return new Feed(only, [.. entering.Select(link => link.Times)]);

        foreach (var link in entering.Where(link => own.Contains(link) && !link.LooksAhead)) link.Shortcut = stops[link.Target!];
        return new Circuit(stops, entering.FindAll(link => link.Shortcut is null));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Sweep(double horizon)
    {
        var (all, forks) = (inlets, junctions);
        for (var left = 4 * ISection.Budget; ; left--)
        {
            var race = new EarliestOf();
            for (var i = 0; i < all.Length; i++) race.Enter(i, all[i].Times.First);
            for (var j = 0; j < forks.Length; j++) race.Enter(~j, forks[j].Due);
            if (race.Time > horizon) return horizon;
            if (left == 0) return Math.BitDecrement(race.Time);
            if (race.Winner < 0)
            {
                forks[~race.Winner].Fire();
                continue;
            }

            ref var inlet = ref all[race.Winner];
            inlet.Times.Drop(1);
            inlet.To.Arrive(race.Time, inlet.Amount);
        }
    }
}
