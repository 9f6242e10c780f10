namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>binomial</c>.</summary>
public sealed class Binomial() : Family("binomial", "The successes in n trials.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("n", Domain.Count), new("p", Domain.Probability), (n, p, _) => new BinomialShape(n, p)),
    ];
}

internal readonly struct BinomialShape(double n, double p) : IBatchShape
{
    public double Mean => n * p;

    public double Variance => n * p * (1 - p);

    public int Phases => 0;

    public string? Refusal => null;

    public double Cdf(double x) => Tails(Math.Floor(x)).Below;

    public double Survival(double x) => Tails(Math.Floor(x)).Above;

    public double Quantile(double level) => Inversion.OfCount(this, level, p < 1 ? 0 : n, p > 0 ? n : 0);

    public double Draw(RandomStream stream) => stream.Binomial(n, p);

    public void Fill(RandomStream stream, Span<double> draws) => CountDraws.Fill(Mean, n, stream, draws);

    public void Draws(ISampler sampler, StreamColumn streams, Span<double> draws) =>
        CountDraws.Draws(Mean, n, sampler, streams, draws);

    // The smaller tail is summed term by term. Continued fractions for the beta function lose digits when n is large.
    private (double Below, double Above) Tails(double k)
    {
        if (k < 0 || (p == 1 && k < n)) return (0, 1);
        if (k >= n || p == 0) return (1, 0);
        if (Variance > 1e8) return SkewedNormal(k);
        var lower = k + 0.5 < Mean;
        var sum = lower ? Sum(k, p, 1 - p) : Sum(n - k - 1, 1 - p, p);
        return lower ? (sum, 1 - sum) : (1 - sum, sum);
    }

    private double Sum(double last, double success, double failure)
    {
        double sum = 0, term = Mass(last, success, failure);
        for (var k = last; term > sum * 1e-17; k--)
        {
            sum += term;
            term *= k * failure / ((n - k + 1) * success);
        }

        return sum;
    }

    // Loader's (2000) saddle-point form, for k below n.
    private double Mass(double k, double success, double failure)
    {
        if (k == 0) return Math.Exp(n * (success < 0.5 ? Elementary.Log1P(-success) : Math.Log(failure)));
        var stirling = Special.StirlingError(n) - Special.StirlingError(k) - Special.StirlingError(n - k);
        var deviance = Elementary.Deviance(k, n * success) + Elementary.Deviance(n - k, n * failure);
        return Math.Exp(stirling - deviance) * Math.Sqrt(n / (2 * Math.PI * k * (n - k)));
    }

    // The first Cornish-Fisher term leaves an error below 1 / variance. No draw comes through here.
    private (double Below, double Above) SkewedNormal(double k)
    {
        var sd = Math.Sqrt(Variance);
        var z = Math.Clamp((k + 0.5 - Mean) / sd, -50, 50);
        z -= (1 - 2 * p) / sd * (z * z - 1) / 6;
        return (Special.NormalCdf(z), Special.NormalCdf(-z));
    }
}
