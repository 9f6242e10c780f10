using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>
/// Stays drawn ahead, each with the uniform number that will round it. Blocks grow while the law's values stay the
/// same. What is left when they change has never been looked at, so dropping it biases nothing.
/// </summary>
internal sealed class DrawnStays(Law law)
{
    private const int Longest = 64;
    private readonly double[] values = new double[law.Arity];
    private readonly double[] drawn = new double[2 * Longest];
    private int next;
    private int filled;

    public ReadOnlySpan<double> Stays => drawn.AsSpan(next, filled - next);

    public ReadOnlySpan<double> Uniforms => drawn.AsSpan(Longest + next, filled - next);

    public void Clear() => (next, filled) = (0, 0);

    /// <summary>Sees that it holds at least one stay for these values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ready(int wanted, ReadOnlySpan<double> now, RandomStream stream)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (values[i] != now[i]) (values[i], next, filled) = (now[i], 0, 0);
        }

        if (next == filled) Draw(wanted, stream);
    }

    public void Use(int count) => next += count;

    public double[] Save() => [next, filled, .. values, .. drawn];

    /// <summary>Takes up its state from the start of what was saved, and gives the rest.</summary>
    public ReadOnlySpan<double> Restore(ReadOnlySpan<double> saved)
    {
        (next, filled) = ((int)saved[0], (int)saved[1]);
        saved.Slice(2, values.Length).CopyTo(values);
        saved.Slice(2 + values.Length, drawn.Length).CopyTo(drawn);
        return saved[(2 + values.Length + drawn.Length)..];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Draw(int wanted, RandomStream stream)
    {
        (next, filled) = (0, Math.Min(Math.Max(wanted, 2 * filled), Longest));
        law.Fill(values, stream, drawn.AsSpan(0, filled));
        stream.Uniforms(drawn.AsSpan(Longest, filled));
    }
}
