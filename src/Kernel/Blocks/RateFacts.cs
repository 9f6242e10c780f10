using PoissonPlatform.Kernel.Compilation;
using PoissonPlatform.Kernel.Mechanisms.Flows;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>What can be proved of rates from stocks being counts. It spares a block the checks that could never fail.</summary>
internal sealed class RateFacts
{
    private const int Depth = 12;
    private readonly HashSet<Wire> counts = [];

    public void IsCount(Wire stock) => counts.Add(stock);

    /// <summary>Whether a value is sure to be finite and not negative.</summary>
    public bool IsSound(Wire value) => Ceiling(value, Depth) < 1e300;

    /// <summary>A rate, or 0 where the flow's sources cannot supply one firing.</summary>
    public Wire WhileOn(Wire rate, RandomFlow flow, Func<int, Wire> contents)
    {
        var on = rate.Tape.Constant(1);
        foreach (var leg in flow.Sources)
        {
            var content = contents(leg.Compartment.Slot);
            if (!(leg.Need == 1 && IsSound(rate) && HasFactor(rate, content, Depth))) on &= content >= leg.Need;
        }

        return on.Select(rate, rate.Tape.Constant(0));
    }

    private static bool HasFactor(Wire product, Wire factor, int depth) => product == factor
        || (depth > 0 && product.Node.Op == Op.Multiply
        && (HasFactor(product.Operand(0), factor, depth - 1) || HasFactor(product.Operand(1), factor, depth - 1)));

    // An upper bound for a value that is never negative, or NaN if none is known.
    private double Ceiling(Wire value, int depth) =>
        counts.Contains(value) ? Limits.Count
        : value.Constant is { } known ? known >= 0 ? known : double.NaN
        : depth == 0 ? double.NaN
        : value.Node.Op switch
        {
            Op.Add => Ceiling(value.Operand(0), depth - 1) + Ceiling(value.Operand(1), depth - 1),
            Op.Multiply => Ceiling(value.Operand(0), depth - 1) * Ceiling(value.Operand(1), depth - 1),
            _ => double.NaN,
        };
}
