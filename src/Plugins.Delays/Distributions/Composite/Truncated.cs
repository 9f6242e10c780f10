namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>truncated</c>.</summary>
public sealed class Truncated : IDistribution
{
    private const string Usage = "truncated(dist, low, high)";

    /// <inheritdoc/>
    public string Name => "truncated";

    /// <inheritdoc/>
    public string Description => $"Another distribution, given that it falls between two ends, both included. Written {Usage}.";

    /// <inheritdoc/>
    public Law Bind(DistributionCall call)
    {
        Slot[] slots = [new("dist"), new("low"), new("high")];
        var positions = Slot.Match(slots, call) ?? throw Slot.Mismatch(Name, Usage, slots, call);
        var inner = call.Arguments[positions[0]].Law
            ?? throw new ModelException($"'truncated' needs a distribution to cut, such as normal(4, 2). Write {Usage}.");
        int Offset(int slot) => positions[slot] > positions[0] ? positions[slot] + inner.Arity - 1 : positions[slot];
        return new TruncatedLaw(inner, positions[0], Offset(1), Offset(2));
    }
}

internal sealed class TruncatedLaw(Law inner, int innerAt, int lowAt, int highAt) : Law
{
    public override int Arity => inner.Arity + 2;

    public override bool Absorbs(int argument) => argument == innerAt;

    public override string? Refuse(ReadOnlySpan<double> values)
    {
        double low = values[lowAt], high = values[highAt];
        if (double.IsNaN(low) || double.IsNaN(high)) return "one of its ends is not a number";
        return inner.Refuse(Own(values)) ?? Slot.Ordered(low, high)
            ?? (low == high && Mass(values) == 0 && IsDense(values) || Mass(values) > 0
            ? null
            : $"the distribution has no values between {ExprText.Write(low)} and {ExprText.Write(high)}");
    }

    public override double Cdf(ReadOnlySpan<double> values, double x) =>
        x >= values[highAt] ? 1 : x < values[lowAt] ? 0 : Between(values, Math.BitDecrement(values[lowAt]), x) / Mass(values);

    public override double Survival(ReadOnlySpan<double> values, double x) =>
        x >= values[highAt] ? 0 : x < values[lowAt] ? 1 : Between(values, x, values[highAt]) / Mass(values);

    public override double Quantile(ReadOnlySpan<double> values, double level)
    {
        var own = Own(values);
        double low = Math.Max(values[lowAt], inner.Quantile(own, 0)), high = Math.Min(values[highAt], inner.Quantile(own, 1));
        if (low == high || (level >= 1 && double.IsInfinity(high))) return high;
        if (level <= 0) return Cdf(values, low) > 0 || Cdf(values, low + 1e-9 * Math.Abs(low)) > 0 || low == 0
            || double.IsInfinity(low)
            ? low
            : Inversion.Between(this, values, double.Epsilon, low, high);

        // Far in the upper tail, levels near 1 have too few digits to tell the values apart.
        var below = inner.Cdf(own, Math.BitDecrement(low));
        return below > 0.9999 || level >= 1 || level < 1e-9
            ? Inversion.Between(this, values, level, low, high)
            : Math.Clamp(inner.Quantile(own, Math.Min(below + level * Mass(values), Math.BitDecrement(1.0))), low, high);
    }

    public override double Mean(ReadOnlySpan<double> values) => Moment(values, 1, Quantile(values, 0.5)) + Quantile(values, 0.5);

    public override double Variance(ReadOnlySpan<double> values) => Moment(values, 2, Mean(values));

    public override double Draw(ReadOnlySpan<double> values, RandomStream stream)
    {
        // Rejection is quickest when little is cut off. Inversion after a few misses bounds the cost, and both are exact.
        for (var attempt = 0; attempt < 4; attempt++)
        {
            var x = inner.Draw(Own(values), stream);
            if (x >= values[lowAt] && x <= values[highAt]) return x;
        }

        return Quantile(values, stream.Uniform());
    }

    private ReadOnlySpan<double> Own(ReadOnlySpan<double> values) => values.Slice(innerAt, inner.Arity);

    private double Mass(ReadOnlySpan<double> values) => Between(values, Math.BitDecrement(values[lowAt]), values[highAt]);

    // Whether there are values arbitrarily near the low end, so that cutting down to that one point makes sense.
    private bool IsDense(ReadOnlySpan<double> values)
    {
        var near = 1e-6 * Math.Max(1, Math.Abs(values[lowAt]));
        return Between(values, values[lowAt] - near, values[lowAt] + near) > 0;
    }

    private double Between(ReadOnlySpan<double> values, double above, double upTo)
    {
        var own = Own(values);
        var below = inner.Cdf(own, above);
        return Math.Max(0, below < 0.5 ? inner.Cdf(own, upTo) - below : inner.Survival(own, above) - inner.Survival(own, upTo));
    }

    // The tails are integrated outwards from the centre, in pieces that double in width.
    private double Moment(ReadOnlySpan<double> values, int power, double centre)
    {
        double least = Quantile(values, 0), most = Quantile(values, 1), sum = 0;
        if (least == most) return 0;
        if (double.IsInfinity(most - least)
            && !double.IsFinite(power == 1 ? inner.Mean(Own(values)) : inner.Variance(Own(values))))
            return power == 2 || double.IsFinite(least) ? double.PositiveInfinity : double.IsFinite(most) ? least : double.NaN;

        var unit = Math.Max(Quantile(values, 0.9) - Quantile(values, 0.1), 1e-9 * Math.Max(Math.Abs(centre), 1e-3));
        for (var side = -1; side <= 1; side += 2)
        {
            var tail = new Tail(this, values, centre, side, power);
            var reach = side < 0 ? centre - least : most - centre;
            for (double from = 0, to = unit; from < reach && (from == 0 || tail.At(from) > 0); (from, to) = (to, 2 * to))
                sum += (power == 1 ? side : 1) * Quadrature.Integrate(tail, from, Math.Min(to, reach),
                    1e-12 * Math.Pow(to, power));
        }

        return sum;
    }

    private readonly ref struct Tail(Law law, ReadOnlySpan<double> values, double centre, int side, int power) : IIntegrand
    {
        private readonly ReadOnlySpan<double> values = values;

        public double At(double x) =>
            (power == 1 ? 1 : 2 * x) * (side < 0 ? law.Cdf(values, centre - x) : law.Survival(values, centre + x));
    }
}
