using System.Numerics;

namespace PoissonPlatform.Kernel.Integration;

/// <summary>The inner loop of elimination. No sum crosses lanes, so its digits do not depend on the vector width.</summary>
internal static class Elimination
{
    /// <summary>target -= factor * source.</summary>
    public static void Subtract(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        if (factor == 0) return;
        var i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(target[i..]) - factor * new Vector<double>(source[i..])).CopyTo(target[i..]);
        for (; i < target.Length; i++) target[i] -= factor * source[i];
    }
}
