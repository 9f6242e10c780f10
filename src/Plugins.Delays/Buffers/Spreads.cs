namespace PoissonPlatform.Plugins.Delays;

/// <summary>What the buffers of one block share: the spreads that were last used, and room to work.</summary>
internal sealed class Spreads(Law law, DelayBlock block)
{
    private readonly List<Spread> known = [];
    private double[] scratch = [];
    private int oldest;

    /// <summary>
    /// The spread for these values. Lanes nearly always want the same one, so a buffer first tries the one it had.
    /// </summary>
    public Spread For(Spread? last, ReadOnlySpan<double> values, double phase)
    {
        if (last is not null && last.IsFor(values, phase)) return last;
        foreach (var spread in known)
        {
            if (spread.IsFor(values, phase)) return spread;
        }

        if (known.Count <= block.Lanes) known.Add(new Spread(law, block.Step));
        var reused = known[oldest];
        oldest = (oldest + 1) % (block.Lanes + 1);
        reused.Reset(values, phase);
        return reused;
    }

    public Span<double> Scratch(int length)
    {
        if (scratch.Length < length) scratch = new double[2 * length];
        return scratch.AsSpan(0, length);
    }
}
