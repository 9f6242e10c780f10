namespace PoissonPlatform.Verification;

/// <summary>Tests of a sample against theory. Each gives the cause of a misfit, or null.</summary>
internal static class Fit
{
    /// <summary>Standard errors allowed: a normal deviate passes this about once in two million.</summary>
    public const double Errors = 5;

    /// <summary>The levels that bound the cells of a test: even in the middle, and finer in the tails.</summary>
    public static ImmutableArray<double> Levels { get; } = [0.001, 0.005, 0.02, .. Enumerable.Range(1, 19).Select(i => i / 20.0),
        0.98, 0.995, 0.999];

    public static FormattableString? Mean(double[] sample, double mean, double variance, double slack = 0)
    {
        var miss = sample.Average(value => value - mean);
        if (Math.Abs(miss) <= Errors * Math.Sqrt(variance / sample.Length) + slack + 1e-12 * Math.Abs(mean)) return null;
        return $"the mean of {sample.Length} is {mean + miss:G6}, not {mean:G6}";
    }

    /// <summary>For a distribution near the normal, where a chi-square spreads too thinly to see a missing skew.</summary>
    public static FormattableString? Skewness(double[] sample, double mean, double sd, double skewness)
    {
        double[] terms = [.. sample.Select(value => (value - mean) / sd).Select(z => z * z * z - 3 * z)];
        if (Mean(terms, skewness, terms.Average(term => term * term)) is null) return null;
        return $"the skewness of {sample.Length} is {terms.Average():G3}, not {skewness:G3}";
    }

    /// <summary>
    /// Pearson's chi-square over the cells that end at these points, each given with its distribution function.
    /// </summary>
    public static FormattableString? Shape(double[] sample, IEnumerable<(double X, double Cdf)> points)
    {
        var least = 20.0 / sample.Length;
        List<double> edges = [], below = [0];
        foreach (var (x, cdf) in points)
        {
            if (cdf - below[^1] < least || 1 - cdf < least) continue;
            edges.Add(x);
            below.Add(cdf);
        }

        if (edges.Count == 0) return null;
        below.Add(1);
        var seen = new double[edges.Count + 1];
        foreach (var at in sample.Select(value => edges.BinarySearch(value))) seen[at >= 0 ? at : ~at]++;
        var statistic = seen.Select((count, cell) => (count, due: sample.Length * (below[cell + 1] - below[cell])))
            .Sum(cell => (cell.count - cell.due) * (cell.count - cell.due) / cell.due);

        // Wilson and Hilferty (1931): the cube root of a chi-square over its degrees of freedom is close to normal.
        var variance = 2.0 / (9 * edges.Count);
        if (Math.Cbrt(statistic / edges.Count) <= 1 - variance + Errors * Math.Sqrt(variance)) return null;
        return $"{sample.Length} draws do not follow the distribution (chi-square {statistic:0.0} over {seen.Length} cells)";
    }

    public static FormattableString? Shape(double[] sample, Law law, double[] values) =>
        Shape(sample, Levels.Select(level => law.Quantile(values, level)).Select(x => (x, law.Cdf(values, x))));

    public static FormattableString? Same(ReadOnlySpan<double> got, ReadOnlySpan<double> due, string what)
    {
        var at = got.CommonPrefixLength(due);
        if (at == due.Length && at == got.Length) return null;
        return $"{what}, first at position {at}";
    }
}
