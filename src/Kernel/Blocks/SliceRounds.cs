using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>Flows whose counts do not depend on each other, so that one call to the sampler draws them all.</summary>
internal sealed record Round(int[] Flows, LaneStreams Streams, Area Means, Area Trials, Area Counts);

/// <summary>Where one flow's numbers lie in a block.</summary>
/// <param name="Round">Its round.</param>
/// <param name="Wanted">Its mean before the earlier rounds are allowed for. In the first round this is its mean.</param>
/// <param name="Mean">The mean that is drawn with.</param>
/// <param name="Trials">The trials that are drawn with.</param>
/// <param name="Count">The draw.</param>
internal readonly record struct FlowCells(int Round, Address Wanted, Address Mean, Address Trials, Address Count);

/// <summary>
/// Sorts sliced flows into rounds. Under the mean-keeping guard a flow waits for those before it that share a source.
/// </summary>
internal sealed class SliceRounds
{
    public SliceRounds(SlicedFlows twin, Columns columns, ReplicationState replication)
    {
        var flows = twin.Flows;
        var (turns, lastTaker) = (new int[flows.Length], new Dictionary<int, int>());
        for (var f = 0; f < flows.Length && replication.Plan.Settings.Guard == Guard.Mean; f++)
        {
            foreach (var slot in Taken(flows[f]).Select(leg => leg.Compartment.Slot))
            {
                if (lastTaker.TryGetValue(slot, out var before))
                    (Before[(f, slot)], turns[f]) = (before, Math.Max(turns[f], turns[before] + 1));
                lastTaker[slot] = f;
            }
        }

        Cells = new FlowCells[flows.Length];
        foreach (var members in Enumerable.Range(0, flows.Length).GroupBy(f => turns[f]).OrderBy(round => round.Key)
            .Select(round => round.ToArray()))
        {
            var streams = new LaneStreams(columns, replication.Streams, [.. members.Select(f => twin.Guard.Streams[f])]);
            var round = new Round(members, streams, columns.Add(members.Length), columns.Add(members.Length),
                columns.Add(members.Length));
            var wanted = All.Count == 0 ? round.Means : columns.Add(members.Length);
            for (var i = 0; i < members.Length; i++)
                Cells[members[i]] = new FlowCells(All.Count, wanted[i], round.Means[i], round.Trials[i], round.Counts[i]);
            All.Add(round);
        }

        int[] waitedOn = [.. All.Skip(1).SelectMany(round => round.Flows).SelectMany(f => Taken(flows[f]))
            .Select(leg => leg.Compartment.Slot).Distinct()];
        var shares = columns.Add(3 * waitedOn.Length);
        Contested = waitedOn.Index()
            .ToDictionary(s => s.Item, s => (shares[3 * s.Index], shares[3 * s.Index + 1], shares[3 * s.Index + 2]));
    }

    public List<Round> All { get; } = [];

    public FlowCells[] Cells { get; }

    /// <summary>For a flow and one of its sources, the flow that takes from there just before it.</summary>
    public Dictionary<(int Flow, int Slot), int> Before { get; } = [];

    /// <summary>
    /// What later rounds must know of a source: whether it is tight, what is left, and what was expected to be.
    /// </summary>
    public Dictionary<int, (Address IsTight, Address Left, Address Expected)> Contested { get; }

    public static IEnumerable<Leg> Taken(RandomFlow flow) => flow.Sources.Where(leg => leg.Take > 0);
}
