using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>The values of a stay in one call: the same for all lanes, or those of each lane in turn.</summary>
internal readonly ref struct StayValues(ReadOnlySpan<double> values, int arity)
{
    private readonly ReadOnlySpan<double> values = values;

    public bool AreShared => values.Length == arity;

    public ReadOnlySpan<double> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => AreShared ? values : values.Slice(index * arity, arity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Same(ReadOnlySpan<double> some, ReadOnlySpan<double> others)
    {
        for (var i = 0; i < some.Length; i++)
        {
            if (some[i] != others[i]) return false;
        }

        return true;
    }
}
