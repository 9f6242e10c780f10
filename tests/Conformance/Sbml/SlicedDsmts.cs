namespace PoissonPlatform.Conformance.Sbml;

/// <summary>The same networks in time slices. Means and deviations must be within 2% plus four standard errors.</summary>
internal sealed class SlicedDsmts() : Suite("dsmts-poisson", "sbml-stochastic")
{
    private const double Step = 0.02;

    public override IEnumerable<Case> Cases(string path) =>
        ExactDsmts.All(path).Select(each => new Case(each.Name, () => Run(each)));

    public override string Remark(IReadOnlyList<Outcome> outcomes) =>
        $"Step {Step}; the worst point uses "
            + $"{outcomes.OfType<Scored>().Select(scored => scored.Share).DefaultIfEmpty().Max():P0} of its allowance";

    private static Scored Run(SuiteCase each)
    {
        var points = Point.Sample(each, each.Model(), each.Settings with { Method = Method.Poisson, Dt = Step });
        var (worst, share) = points.Select(point => (point, ShareOfAllowance(point))).MaxBy(pair => pair.Item2);
        var detail = $"{worst.Name} has mean {worst.Mean:G5} and sd {worst.Sd:G5}, against {worst.Mu} and {worst.Sigma}.";
        return new(share <= 1 ? Verdict.Passed : Verdict.Wrong, detail, share);
    }

    // The standard error of a deviation is sigma * sqrt((kurtosis - 1) / 4n).
    private static double ShareOfAllowance(Point point)
    {
        if (point.IsCertain) return point.IsExact ? 0 : double.PositiveInfinity;
        var (sigma, n) = (point.Sigma!.Value, point.Values.Length);
        var share = Math.Max(
            Math.Abs(point.Mean - point.Mu) / (0.02 * Math.Abs(point.Mu) + 4 * sigma / Math.Sqrt(n)),
            Math.Abs(point.Sd - sigma) / (0.02 * sigma + 4 * sigma * Math.Sqrt((point.Kurtosis - 1) / (4 * n))));
        return double.IsNaN(share) ? double.PositiveInfinity : share;
    }

    private sealed record Scored(Verdict Verdict, string Detail, double Share) : Outcome(Verdict, Detail);
}
