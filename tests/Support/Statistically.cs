using MathNet.Numerics.Distributions;

namespace PoissonPlatform;

/// <summary>Assertions on samples, at four standard errors or a level of one in ten thousand.</summary>
internal static class Statistically
{
    public const double Level = 1e-4;

    /// <summary>The mean is within four standard errors of the exact value, plus any stated step bias.</summary>
    public static void Equal(double exact, OutputSummary sample, double bias = 0)
    {
        var allowed = 4 * sample.Sd / Math.Sqrt(sample.Count) + bias;
        Assert.True(Math.Abs(sample.Mean - exact) <= allowed, $"{sample.Name}: mean {sample.Mean}, exact {exact} ± {allowed}");
    }

    /// <summary>Pearson's p-value. Neighbouring cells are pooled until each expects ten.</summary>
    public static double ChiSquare(IReadOnlyList<double> observed, IReadOnlyList<double> expected)
    {
        var cells = new List<(double Seen, double Due)>();
        (double Seen, double Due) open = default;
        for (var i = 0; i < observed.Count; i++)
        {
            open = (open.Seen + observed[i], open.Due + expected[i]);
            if (open.Due < 10) continue;
            cells.Add(open);
            open = default;
        }

        cells[^1] = (cells[^1].Seen + open.Seen, cells[^1].Due + open.Due);
        return 1 - ChiSquared.CDF(cells.Count - 1, cells.Sum(c => (c.Seen - c.Due) * (c.Seen - c.Due) / c.Due));
    }

    /// <summary>The Kolmogorov-Smirnov p-value of a large sample against a continuous distribution.</summary>
    public static double KolmogorovSmirnov(IEnumerable<double> sample, Func<double, double> cdf)
    {
        var levels = sample.Order().Select(cdf).ToArray();
        double n = levels.Length;
        var gap = levels.Select((p, i) => Math.Max(p - i / n, (i + 1) / n - p)).Max();
        return Math.Min(1, 2 * Enumerable.Range(1, 100).Sum(k => (k % 2 == 1 ? 1 : -1) * Math.Exp(-2 * k * k * n * gap * gap)));
    }
}
