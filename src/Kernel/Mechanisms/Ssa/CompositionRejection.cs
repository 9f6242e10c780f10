using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// Picks among many flows in constant time (Slepoy, Thompson and Plimpton 2008). Each flow's weight is its bound rounded up to
/// a power of two, so flows of one weight form a group, most changes of a bound move nothing, and no sum drifts.
/// </summary>
internal sealed class CompositionRejection(int count)
{
    private const int MantissaBits = 52;
    private const int None = 0;

    private readonly (int Octave, int Place)[] seats = new (int, int)[count];
    private readonly List<int>?[] members = new List<int>?[1 << 11];

    // The octaves that have members, heaviest first.
    private readonly List<int> occupied = [];
    private double total;

    /// <summary>The sum of the weights.</summary>
    public double Total => double.IsNaN(total) ? total = Sum() : total;

    public void Clear()
    {
        foreach (var octave in occupied) members[octave]!.Clear();
        occupied.Clear();
        Array.Clear(seats);
        total = 0;
    }

    public void Set(int flow, double bound)
    {
        var octave = bound > 0 ? (int)((BitConverter.DoubleToInt64Bits(bound) + (1L << MantissaBits) - 1) >> MantissaBits) : None;
        if (octave == seats[flow].Octave) return;
        total = double.NaN;
        if (seats[flow].Octave != None) Remove(flow);
        if (octave != None) Add(flow, octave);
    }

    /// <summary>A flow in proportion to its weight, and a height that is uniform below that weight.</summary>
    public (int Flow, double Height) Pick(double uniform)
    {
        var left = uniform * Total;
        foreach (var octave in CollectionsMarshal.AsSpan(occupied))
        {
            var (group, weight) = (members[octave]!, Weight(octave));
            if (left < group.Count * weight && double.ConvertToIntegerNative<int>(left / weight) is var place)
                return (group[place], left - place * weight);
            left -= group.Count * weight;
        }

        // Rounding has carried the pick past the end, so it is rejected.
        return (0, double.PositiveInfinity);
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        if (snapshot.IsRestoring) Clear();
        snapshot.SaveOrRestore(seats);
        snapshot.SaveOrRestore(occupied);
        foreach (var octave in occupied) snapshot.SaveOrRestore(members[octave] ??= []);
        total = double.NaN;
    }

    private static double Weight(int octave) => BitConverter.Int64BitsToDouble((long)octave << MantissaBits);

    private double Sum()
    {
        double sum = 0;
        foreach (var octave in CollectionsMarshal.AsSpan(occupied)) sum += members[octave]!.Count * Weight(octave);
        return sum;
    }

    private void Add(int flow, int octave)
    {
        var group = members[octave] ??= [];
        seats[flow] = (octave, group.Count);
        group.Add(flow);
        if (group.Count > 1) return;
        var at = 0;
        while (at < occupied.Count && occupied[at] > octave) at++;
        occupied.Insert(at, octave);
    }

    private void Remove(int flow)
    {
        var (octave, place) = seats[flow];
        var group = members[octave]!;
        seats[group[place] = group[^1]].Place = place;
        group.RemoveAt(group.Count - 1);
        seats[flow] = default;
        if (group.Count == 0) occupied.Remove(octave);
    }
}
