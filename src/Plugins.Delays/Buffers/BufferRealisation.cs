namespace PoissonPlatform.Plugins.Delays;

/// <summary>The realisation <c>buffer</c>.</summary>
public sealed class BufferRealisation : IDelayRealisation
{
    /// <inheritdoc/>
    public string Name => "buffer";

    /// <inheritdoc/>
    public string Description => "A multi-entrance circular buffer, with one cell for each step of the longest stay.";

    /// <inheritdoc/>
    public DelayForm Realise(Sojourn sojourn)
    {
        if (sojourn.Step is { } step && Spread.TooLong(Spread.Longest(sojourn.Law, sojourn.Values.AsSpan()), step) is { } refusal)
            throw new ModelException(refusal);
        return new Timetable(block => Create(sojourn.Law, block))
        {
            NeedsStep = true,
            CreateColumns = block => new BufferColumns(sojourn.Law, block),
        };
    }

    private static Delay[] Create(Law law, DelayBlock block)
    {
        var spreads = new Spreads(law, block);
        return [.. Enumerable.Range(0, block.Lanes).Select(Delay (_) => block.RealAmounts
            ? new AmountBuffer(spreads, block)
            : new MemberBuffer(law, spreads, block))];
    }
}
