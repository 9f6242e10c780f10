namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>mixture</c>.</summary>
public sealed class Mixture : IDistribution
{
    private const string Usage = "mixture(weight, distribution, weight, distribution, ...)";

    /// <inheritdoc/>
    public string Name => "mixture";

    /// <inheritdoc/>
    public string Description => $"A draw from one of several distributions, chosen by weight. Written {Usage}.";

    /// <inheritdoc/>
    public Law Bind(DistributionCall call)
    {
        var arguments = call.Arguments;
        if (arguments.IsEmpty || arguments.Length % 2 != 0 || !call.Data.IsEmpty
            || arguments.Any(argument => argument.Name is not null))
            throw new ModelException($"'mixture' takes pairs of arguments, with no names. Write {Usage}.");

        var branches = new Branch[arguments.Length / 2];
        for (int i = 0, offset = 0; i < branches.Length; offset += 1 + branches[i++].Law.Arity)
            branches[i] = new Branch(offset, arguments[2 * i + 1].Law ?? new Fixed().Bind(new([new()])));
        return new MixtureLaw(call, branches);
    }
}

/// <summary>One part of a mixture. Its weight stands at the offset, and its law's values after that.</summary>
internal readonly record struct Branch(int Offset, Law Law)
{
    public double Weight(ReadOnlySpan<double> values) => values[Offset];

    public ReadOnlySpan<double> Values(ReadOnlySpan<double> values) => values.Slice(Offset + 1, Law.Arity);
}

internal sealed class MixtureLaw(DistributionCall call, Branch[] branches) : Law
{
    private static readonly Slot Weight = new("weight", Domain.NotNegative);

    private delegate double Measure(Law law, ReadOnlySpan<double> values, double x);

    public Branch[] Branches => branches;

    public override int Arity => branches[^1].Offset + 1 + branches[^1].Law.Arity;

    public override bool Absorbs(int argument) => argument % 2 == 1 && call.Arguments[argument].Law is not null;

    public override string? Refuse(ReadOnlySpan<double> values)
    {
        foreach (var branch in branches)
        {
            if ((Weight.Refuse(branch.Weight(values)) ?? branch.Law.Refuse(branch.Values(values))) is { } refusal) return refusal;
        }

        return Total(values) > 0 ? null : "every weight is 0";
    }

    public override double Cdf(ReadOnlySpan<double> values, double x) => Average(values, x, (law, own, at) => law.Cdf(own, at));

    public override double Survival(ReadOnlySpan<double> values, double x) =>
        Average(values, x, (law, own, at) => law.Survival(own, at));

    public override double Mean(ReadOnlySpan<double> values) => Average(values, 0, (law, own, _) => law.Mean(own));

    public override double Variance(ReadOnlySpan<double> values) =>
        Average(values, Mean(values), (law, own, mean) => law.Variance(own) + Math.Pow(law.Mean(own) - mean, 2));

    public override double Quantile(ReadOnlySpan<double> values, double level)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach (var branch in branches)
        {
            if (branch.Weight(values) == 0) continue;
            var x = branch.Law.Quantile(branch.Values(values), level);
            (least, most) = (Math.Min(least, x), Math.Max(most, x));
        }

        return level <= 0 ? least : level >= 1 ? most : Inversion.Between(this, values, level, least, most);
    }

    public override double Draw(ReadOnlySpan<double> values, RandomStream stream)
    {
        var left = stream.Uniform() * Total(values);
        var chosen = branches[0];
        foreach (var branch in branches)
        {
            if (branch.Weight(values) > 0) chosen = branch;
            if ((left -= branch.Weight(values)) < 0) break;
        }

        return chosen.Law.Draw(chosen.Values(values), stream);
    }

    public double Total(ReadOnlySpan<double> values)
    {
        double total = 0;
        foreach (var branch in branches) total += branch.Weight(values);
        return total;
    }

    private double Average(ReadOnlySpan<double> values, double x, Measure measure)
    {
        double sum = 0;
        foreach (var branch in branches)
        {
            if (branch.Weight(values) > 0) sum += branch.Weight(values) * measure(branch.Law, branch.Values(values), x);
        }

        return sum / Total(values);
    }
}
