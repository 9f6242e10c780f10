namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>poisson</c>.</summary>
public sealed class Poisson() : Family("poisson", "The number of independent events.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("mean", Domain.NotNegative), (mean, _, _) => new PoissonShape(mean)),
        Form.Of(new("rate", Domain.NotNegative), (mean, _, _) => new PoissonShape(mean)),
        Form.Of(new("lambda", Domain.NotNegative), (mean, _, _) => new PoissonShape(mean)),
    ];
}

internal readonly struct PoissonShape(double mean) : IBatchShape
{
    public double Mean => mean;

    public double Variance => mean;

    public int Phases => 0;

    public string? Refusal => null;

    public double Cdf(double x) => x < 0 ? 0 : double.IsInfinity(x) ? 1 : IncompleteGamma.Upper(Math.Floor(x) + 1, mean);

    public double Survival(double x) => x < 0 ? 1 : double.IsInfinity(x) ? 0 : IncompleteGamma.Lower(Math.Floor(x) + 1, mean);

    public double Quantile(double level) => Inversion.OfCount(this, level, 0, mean > 0 ? double.PositiveInfinity : 0);

    public double Draw(RandomStream stream) => stream.Poisson(mean);

    public void Fill(RandomStream stream, Span<double> draws) => CountDraws.Fill(mean, double.PositiveInfinity, stream, draws);

    public void Draws(ISampler sampler, StreamColumn streams, Span<double> draws) =>
        CountDraws.Draws(mean, double.PositiveInfinity, sampler, streams, draws);
}
