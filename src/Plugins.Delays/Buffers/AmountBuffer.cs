namespace PoissonPlatform.Plugins.Delays;

/// <summary>A buffer of real amounts. It holds what a buffer of members holds on average.</summary>
internal sealed class AmountBuffer(Spreads spreads, DelayBlock block) : CircularBuffer(spreads, block)
{
    // A random run would hardly ever meet a negative stay that is rarer than this. Here it counts as a stay of 0.
    private const double RareNegative = 1e-6;

    protected override void Admit(double count, ReadOnlySpan<double> values, RandomStream stream)
    {
        var spread = SpreadFor(values);
        if (spread.Negative > RareNegative) Checked(spread.NegativeStay);
        var shares = spread.Shares();
        Enter(spread.First, count * shares[0]);
        Ring.Add(Arrival.Cell + spread.First + 1, shares[1..], count);
    }

    protected override void Thin(Span<double> groups, double count, Span<double> room, RandomStream stream)
    {
        double total = 0;
        foreach (var amount in groups[..^1]) total += amount;
        var kept = count < total ? 1 - count / total : 0;
        foreach (ref var amount in groups) amount *= kept;
    }
}
