using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>
/// Stays drawn ahead, each with the uniform number that will round it to an entrance. Blocks grow while the law's values stay
/// the same. What is left when they change has decided nothing, so dropping it biases nothing.
/// </summary>
internal sealed class DrawnStays(Law law, double stepsPerUnit)
{
    /// <summary>A member who leaves within this many steps always gets a cell.</summary>
    public const int Near = 4096;

    private const int Longest = 64;
    private readonly double[] values = new double[law.Arity];

    // The stays, and from the middle on their uniform numbers.
    private readonly double[] drawn = new double[2 * Longest];
    private Entrances entrances;
    private int next;
    private int filled;

    public int Count => filled - next;

    /// <summary>Whether every stay of the block is from 0 to <see cref="Near"/> steps, so that its entrances are known.</summary>
    public bool AreNear { get; private set; }

    /// <summary>The least entrance of the block.</summary>
    public int Least { get; private set; }

    public int Most { get; private set; }

    public void Clear() => (next, filled) = (0, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreFor(ReadOnlySpan<double> wanted)
    {
        var own = values;
        for (var i = 0; i < own.Length; i++)
        {
            if (own[i] != wanted[i]) return false;
        }

        return true;
    }

    /// <summary>Sees that it holds at least one stay for these values.</summary>
    public void Ready(int wanted, ReadOnlySpan<double> now, RandomStream stream)
    {
        if (!AreFor(now)) Clear();
        if (Count > 0) return;
        now[..values.Length].CopyTo(values);
        (next, filled) = (0, Math.Min(Math.Max(wanted, 2 * filled), Longest));
        law.Fill(values, stream, drawn.AsSpan(0, filled));
        stream.Uniforms(drawn.AsSpan(Longest, filled));
        FindEntrances();
    }

    public (double Stay, double Uniform) Take() => (drawn[next], drawn[Longest + next++]);

    /// <summary>The entrances of the next few, for arrivals at a slice end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ushort> TakeEntrances(int count) =>
        ((ReadOnlySpan<ushort>)entrances).Slice((next += count) - count, count);

    public double[] Save() => [next, filled, .. values, .. drawn.AsSpan(0, filled), .. drawn.AsSpan(Longest, filled)];

    /// <summary>Takes up its state from the start of what was saved, and gives the rest.</summary>
    public ReadOnlySpan<double> Restore(ReadOnlySpan<double> saved)
    {
        (next, filled) = ((int)saved[0], (int)saved[1]);
        saved.Slice(2, values.Length).CopyTo(values);
        saved.Slice(2 + values.Length, filled).CopyTo(drawn);
        saved.Slice(2 + values.Length + filled, filled).CopyTo(drawn.AsSpan(Longest));
        FindEntrances();
        return saved[(2 + values.Length + 2 * filled)..];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindEntrances()
    {
        ReadOnlySpan<double> stays = drawn.AsSpan(0, filled), uniforms = drawn.AsSpan(Longest, filled);
        var (least, most, perUnit) = ((double)Near, 0.0, stepsPerUnit);
        AreNear = false;
        for (var i = 0; i < stays.Length; i++)
        {
            var steps = stays[i] * perUnit;
            if (!(steps >= 0 && steps < Near - 1)) return;
            (least, most) = (double.MinNative(least, steps), double.MaxNative(most, steps));
            entrances[i] = (ushort)double.ConvertToIntegerNative<int>(steps + uniforms[i]);
        }

        (AreNear, Least, Most) = (true, (int)least, (int)(most + 1));
    }

    [InlineArray(Longest)]
    private struct Entrances
    {
        private ushort first;
    }
}
