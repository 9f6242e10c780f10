using System.Collections.Concurrent;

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

        // The blocks of a run share one table, which the first to need it works out.
        var tables = new ConcurrentDictionary<double, Lazy<EntranceTable?>>();
        return new Timetable(block => Create(sojourn.Law, block))
        {
            NeedsStep = true,
            CreateColumns = block => new BufferColumns(
                sojourn, block, tables.GetOrAdd(block.Step, step => new(() => EntranceTable.Of(sojourn, step)))),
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
