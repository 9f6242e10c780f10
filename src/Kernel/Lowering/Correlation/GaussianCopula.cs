namespace PoissonPlatform.Kernel.Lowering;

/// <summary>
/// The correlation of f(Z) and f(Z') as a function of that of the standard normal Z and Z'. By Mehler's formula it is a power
/// series, whose coefficients are the squares of f's in Hermite polynomials. Here f is taken as a fine staircase.
/// </summary>
internal sealed class GaussianCopula
{
    private const int Stairs = 4096;
    private const double Reach = 8;
    private const double Tread = 2 * Reach / Stairs;
    private const int Terms = 200;
    private readonly Func<double, double> normalCdf;
    private readonly double[] squares = new double[Terms];
    private readonly double variance;
    private readonly double opposed;

    public GaussianCopula(Func<double, double> f, Func<double, double> normalCdf)
    {
        this.normalCdf = normalCdf;
        double[] heights = [.. Enumerable.Range(0, Stairs).Select(i => f(Edge(i) + Tread / 2))];
        double[] masses = [.. Enumerable.Range(0, Stairs).Select(i => Math.Min(i, Stairs - 1 - i))
            .Select(i => normalCdf(Edge(i + 1)) - normalCdf(Edge(i)))];
        var middle = heights[Stairs / 2];
        var mean = middle + heights.Select((height, i) => (height - middle) * masses[i]).Sum();
        for (var i = 0; i < Stairs; i++)
        {
            variance += masses[i] * (heights[i] - mean) * (heights[i] - mean);
            opposed += masses[i] * (heights[i] - mean) * (heights[Stairs - 1 - i] - mean);
            if (i > 0 && heights[i] != heights[i - 1]) AddRise(Edge(i), heights[i] - heights[i - 1]);
        }

        for (var k = 0; k < Terms; k++) squares[k] *= squares[k] / (k + 1);
    }

    public bool HasVariance => double.IsFinite(variance);

    /// <summary>The correlation when Z' is -Z. No coupling of a law with itself gives less.</summary>
    public double Lowest => variance == 0 ? -1 : opposed / variance;

    /// <summary>The correlation of Z and Z' that gives this one, which is not below <see cref="Lowest"/>.</summary>
    public double Latent(double correlation)
    {
        if (variance == 0 || correlation is 0 or 1 or -1) return correlation;
        var (low, high) = correlation < 0 ? (-1.0, 0.0) : (0.0, 1.0);
        while (high - low > 1e-13)
        {
            var middle = (low + high) / 2;
            (low, high) = Covariance(middle) < correlation * variance ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    private static double Edge(int stair) => stair * Tread - Reach;

    // A rise at z adds the density there times the orthonormal polynomial of one degree less, over the root of the degree.
    private void AddRise(double z, double rise)
    {
        var (before, term) = (0.0, rise * Math.Exp(-z * z / 2) / Math.Sqrt(Math.Tau));
        for (var k = 0; k < Terms; k++)
        {
            squares[k] += term;
            (before, term) = (term, (z * term - Math.Sqrt(k) * before) / Math.Sqrt(k + 1));
        }
    }

    // The series is known at 1 and -1. What its first terms miss there comes from steps, whose squares fall as k^-1.5.
    private double Covariance(double latent)
    {
        var missed = latent < 0 ? opposed - Series(-1) : variance - Series(1);
        var x = -Terms * Math.Log(Math.Abs(latent));
        return Series(latent) + missed * (Math.Exp(-x) - 2 * Math.Sqrt(Math.PI * x) * normalCdf(-Math.Sqrt(2 * x)));
    }

    private double Series(double latent)
    {
        double sum = 0;
        for (var k = Terms - 1; k >= 0; k--) sum = (sum + squares[k]) * latent;
        return sum;
    }
}
