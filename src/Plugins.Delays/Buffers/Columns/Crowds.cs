using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>Spreads many arrivals over the entrances by multinomial draws, made together for lanes with the same stay.</summary>
internal sealed class Crowds(DelayBlock block, Spreads spreads, ColumnRing ring, DistantMembers distant)
{
    /// <summary>So many arrivals are never a crowd.</summary>
    public const int Few = 16;

    // About the number of members who can be admitted singly in the time of one binomial count.
    private const int MembersPerCell = 4;

    // One draw takes so many lanes and entrances. It has two more cells: for later entrances, and for negative stays.
    private const int MostLanes = 64, MostEntrances = 254;

    private readonly Spread?[] lastSpreads = new Spread?[block.Lanes];
    private readonly GatheredStreams gathered = new(MostLanes);
    private readonly double[] weights = new double[MostEntrances + 2], left = new double[MostLanes];
    private readonly int[] group = new int[MostLanes];
    private double[] split = [];

    /// <summary>The most arrivals who cost less singly than as a crowd, given a spread's width.</summary>
    public static double MostSingly(double width) => double.MaxNative(Few, MembersPerCell * width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsCrowd(int lane, double count, ReadOnlySpan<double> values) =>
        count > Few && count > MostSingly(SpreadFor(lane, values).Width);

    /// <summary>Admits the listed counts. The list is used up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Admit(
        int first, Span<int> listed, ReadOnlySpan<double> counts, StayValues values, ISampler sampler, StreamColumn streams)
    {
        var mostMean = sampler.MaxMean;
        while (!listed.IsEmpty)
        {
            var own = values[listed[0]];
            var (size, kept) = Group(listed, counts, values, mostMean);
            listed = listed[..kept];
            var column = gathered.Gather(streams, group.AsSpan(0, size));
            AdmitGroup(first, own, sampler, column);
            GatheredStreams.Scatter(column, group.AsSpan(0, size), streams);
        }
    }

    /// <summary>Moves lanes with the first one's values to the group, and the others to the start of the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private (int Size, int Kept) Group(Span<int> listed, ReadOnlySpan<double> counts, StayValues values, double mostMean)
    {
        // A count that the sampler might refuse goes alone, so that a refusal names its lane.
        var own = values[listed[0]];
        var (most, areShared, members, trials) = (counts[listed[0]] <= mostMean ? MostLanes : 1, values.AreShared, group, left);
        (members[0], trials[0]) = (listed[0], counts[listed[0]]);
        int size = 1, kept = 0, at = 1;
        for (; at < listed.Length && size < most; at++)
        {
            var i = listed[at];
            if (counts[i] <= mostMean && (areShared || StayValues.Same(values[i], own)))
                (trials[size], members[size++]) = (counts[i], i);
            else
                listed[kept++] = i;
        }

        listed[at..].CopyTo(listed[kept..]);
        return (size, kept + listed.Length - at);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Spread SpreadFor(int lane, ReadOnlySpan<double> values) =>
        lastSpreads[lane] is { } last && last.IsFor(values, 0) ? last : lastSpreads[lane] = spreads.For(null, values, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AdmitGroup(int first, ReadOnlySpan<double> values, ISampler sampler, StreamColumn streams)
    {
        var spread = SpreadFor(first + group[0], values);
        var (entrance, end) = (spread.First, Math.Min(spread.Last + 1, ColumnRing.MostRows));
        try
        {
            for (int cells; entrance < end; entrance += cells)
                Split(first, spread, entrance, cells = Math.Min(end - entrance, MostEntrances), sampler, streams);
        }
        catch (DrawException refusal) when (block.Refuse is not null && streams.Length == 1)
        {
            block.Refuse(first + group[0], refusal.Message);
            return;
        }

        for (var j = 0; j < streams.Length; j++)
        {
            if (left[j] > 0) AdmitRest(first + group[j], j, entrance, values, sampler, streams);
        }
    }

    /// <summary>Divides those who are left between some entrances and all the later ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int first, Spread spread, int entrance, int entrances, ISampler sampler, StreamColumn streams)
    {
        var (lanes, reaching, cells) = (streams.Length, spread.Beyond(entrance - 1), 0);
        foreach (var beyond in spread.KnownBeyond(entrance, entrances)[..entrances])
            (weights[cells++], reaching) = (reaching - beyond, beyond);
        var (goesOn, mayBeNegative) = (reaching > 0, entrance == spread.First && spread.Negative > 0);
        if (goesOn) weights[cells++] = reaching;
        if (mayBeNegative) weights[cells++] = spread.Negative;
        if (!mayBeNegative && spread.Beyond(entrance - 1) == 0) return;

        if (split.Length < cells * lanes) split = new double[cells * Math.Min(MostLanes, block.Lanes)];
        sampler.Multinomials(streams, left.AsSpan(0, lanes), weights.AsSpan(0, cells), split.AsSpan(0, cells * lanes));
        ring.Cover(entrance + entrances - 1);
        ring.Add(entrance, first, group.AsSpan(0, lanes), split.AsSpan(0, entrances * lanes));
        if (goesOn) split.AsSpan(entrances * lanes, lanes).CopyTo(left);
        else left.AsSpan(0, lanes).Clear();
        for (var j = 0; mayBeNegative && j < lanes; j++)
        {
            if (split[(cells - 1) * lanes + j] > 0) RefuseNegative(first + group[j], j, spread);
        }
    }

    private void RefuseNegative(int lane, int j, Spread spread)
    {
        left[j] = 0;
        try
        {
            MemberBuffer.Check(spread.NegativeStay);
        }
        catch (DrawException refusal) when (block.Refuse is not null)
        {
            block.Refuse(lane, refusal.Message);
        }
    }

    private void AdmitRest(int lane, int j, int entrance, ReadOnlySpan<double> values, ISampler sampler, StreamColumn streams)
    {
        var stream = streams[j];
        try
        {
            distant.AdmitFrom(lane, left[j], entrance, values, new(streams.Generator, sampler, ref stream));
        }
        catch (DrawException refusal) when (block.Refuse is not null)
        {
            block.Refuse(lane, refusal.Message);
        }

        streams[j] = stream;
    }
}
