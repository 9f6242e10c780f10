using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Mechanisms.Flows;

namespace PoissonPlatform.Kernel.Mechanisms.Slices;

/// <summary>Flows whose counts do not depend on each other, so that one call to the sampler draws them all.</summary>
internal sealed record DrawGroup(int[] Flows, LaneStreams Streams, Area Means, Area Trials, Area Counts);

/// <summary>Where one flow's numbers lie in a block.</summary>
/// <param name="Group">The number of its group.</param>
/// <param name="Wanted">Its mean before the earlier groups are allowed for. In the first group this is its mean.</param>
/// <param name="Mean">The mean that is drawn with.</param>
/// <param name="Trials">The trials that are drawn with.</param>
/// <param name="Count">The draw.</param>
internal readonly record struct FlowCells(int Group, Address Wanted, Address Mean, Address Trials, Address Count);

/// <summary>
/// Sorts sliced flows into groups. Under the mean-keeping guard a flow waits for those before it that share a source.
/// </summary>
internal sealed class DrawGroups
{
    public DrawGroups(LaneContext lanes, LaneFlow[] flows)
    {
        var (columns, turns, lastTaker) = (lanes.Columns, new int[flows.Length], new Dictionary<int, int>());
        for (var f = 0; f < flows.Length && lanes.Plan is { Settings.Guard: Guard.Mean, Method: not Method.Bernoulli }; f++)
        {
            foreach (var slot in flows[f].Depleted)
            {
                if (lastTaker.TryGetValue(slot, out var before))
                    (Before[(f, slot)], turns[f]) = (before, Math.Max(turns[f], turns[before] + 1));
                lastTaker[slot] = f;
            }
        }

        Cells = new FlowCells[flows.Length];
        foreach (var members in Enumerable.Range(0, flows.Length).GroupBy(f => turns[f]).OrderBy(group => group.Key)
            .Select(group => group.ToArray()))
        {
            var streams = new LaneStreams(lanes, members.Select(f => flows[f].Site.Key));
            var group = new DrawGroup(
                members, streams, columns.Add(members.Length), columns.Add(members.Length), columns.Add(members.Length));
            var wanted = All.Count == 0 ? group.Means : columns.Add(members.Length);
            for (var i = 0; i < members.Length; i++)
                Cells[members[i]] = new FlowCells(All.Count, wanted[i], group.Means[i], group.Trials[i], group.Counts[i]);
            All.Add(group);
        }

        int[] waitedOn = [.. All.Skip(1).SelectMany(group => group.Flows).SelectMany(f => flows[f].Depleted).Distinct()];
        var shares = columns.Add(3 * waitedOn.Length);
        Contested = waitedOn.Index()
            .ToDictionary(s => s.Item, s => (shares[3 * s.Index], shares[3 * s.Index + 1], shares[3 * s.Index + 2]));
    }

    public List<DrawGroup> All { get; } = [];

    public FlowCells[] Cells { get; }

    /// <summary>For a flow and one of its sources, the flow that takes from there just before it.</summary>
    public Dictionary<(int Flow, int Slot), int> Before { get; } = [];

    /// <summary>
    /// What later groups must know of a source: whether it is tight, what is left, and what was expected to be.
    /// </summary>
    public Dictionary<int, (Address IsTight, Address Left, Address Expected)> Contested { get; }
}
