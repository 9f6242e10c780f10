using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>
/// Finds the coefficient of the hidden autoregression that gives a noise its stated correlation. Threads share it.
/// </summary>
/// <param name="site">The noise.</param>
/// <param name="noise">Its value, from <paramref name="cells"/>.</param>
/// <param name="cells">The hidden normal, and then whatever the noise reads that may change.</param>
/// <param name="normalCdf">The standard normal distribution function.</param>
internal sealed class Calibration(Site site, Routine noise, double[] cells, Func<double, double> normalCdf)
{
    public const string NoVariance = "with no finite variance it has no correlation. Use 'truncated'";

    private const int MostKept = 4096;
    private const int Probes = 33;
    private const double Slack = 1e-5;

    // Each is a function of its key alone, so what is kept changes no result.
    private readonly Dictionary<double[], double> kept = new(new SameBits());
    private readonly Lock gate = new();
    private (double[] Shape, GaussianCopula Copula)? plain;
    private bool triedPlain;

    /// <param name="x">The correlation, and then the values that the noise reads.</param>
    public double Coefficient(ReadOnlySpan<double> x)
    {
        if (x[0] is not (>= -1 and <= 1))
            throw new DrawException($"{site} has the correlation {Site.Show(x[0])}, but it must be from -1 to 1");
        lock (gate)
        {
            double[] key = [.. x];
            if (kept.TryGetValue(key, out var known)) return known;
            var plainShape = x.Length > 1 ? Plain() : null;
            x[1..].CopyTo(cells.AsSpan(1));

            // Moving or stretching a law changes no correlation, and spares the work.
            var isPlain =
                plainShape is not null && Shape().Zip(plainShape).All(pair => Math.Abs(pair.First - pair.Second) < 1e-8);
            if (kept.Count >= MostKept) kept.Clear();
            return kept[key] = !isPlain ? Solve(new GaussianCopula(At, normalCdf), x[0])
                : kept.TryGetValue([x[0]], out known) ? known
                : kept[[x[0]]] = Solve(plain!.Value.Copula, x[0]);
        }
    }

    private double Solve(GaussianCopula copula, double correlation) =>
        !copula.HasVariance ? throw new DrawException($"{site} cannot be correlated: {NoVariance}")
        : correlation >= copula.Lowest - Slack ? copula.Latent(correlation)
        : throw new DrawException(
            $"{site} cannot have the correlation {Site.Show(correlation)}: its distribution allows none below "
            + Site.Show(Math.Round(copula.Lowest, 3)));

    /// <summary>The shape of the noise at some fixed, arbitrary inputs, or null if its law refuses those.</summary>
    private double[]? Plain()
    {
        if (triedPlain) return plain?.Shape;
        triedPlain = true;
        for (var cell = 1; cell < cells.Length; cell++) cells[cell] = cell / Math.PI;
        try
        {
            plain = (Shape(), new GaussianCopula(At, normalCdf));
        }
        catch (DrawException)
        {
            return null;
        }

        return plain.Value.Shape;
    }

    /// <summary>The noise at evenly spaced values of the hidden normal, scaled to run from 0 to 1.</summary>
    private double[] Shape()
    {
        double[] heights = [.. Enumerable.Range(0, Probes).Select(i => At(8.0 * i / (Probes - 1) - 4))];
        return [.. heights.Select(height => (height - heights[0]) / (heights[^1] - heights[0]))];
    }

    private double At(double latent)
    {
        cells[0] = latent;
        return noise.Evaluate();
    }
}
