namespace PoissonPlatform.Examples;

public sealed class ParetoDistribution : Law, IDistribution
{
    public string Name => "pareto";

    public string Description => "pareto(shape, least): a heavy tail above a least value.";

    public override int Arity => 2;

    public Law Bind(DistributionCall call) => call.Arguments is [{ Name: null or "shape" }, { Name: null or "least" }]
        ? this
        : throw new ModelException("Write pareto(shape, least).");

    public override string? Refuse(ReadOnlySpan<double> values) =>
        values is [> 2, > 0] ? null : "the shape must be above 2, and the least value above 0";

    public override double Cdf(ReadOnlySpan<double> values, double x) =>
        x <= values[1] ? 0 : 1 - Math.Pow(values[1] / x, values[0]);

    public override double Quantile(ReadOnlySpan<double> values, double level) => values[1] / Math.Pow(1 - level, 1 / values[0]);

    public override double Mean(ReadOnlySpan<double> values) => values[0] * values[1] / (values[0] - 1);

    public override double Variance(ReadOnlySpan<double> values) => Math.Pow(Mean(values), 2) / (values[0] * (values[0] - 2));
}
