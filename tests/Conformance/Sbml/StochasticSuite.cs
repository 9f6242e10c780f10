namespace PoissonPlatform.Conformance.Sbml;

/// <summary>
/// The Z and Y tests of Evans, Gillespie and Wilkinson (2008). A correct simulator misses some by chance, so the suite calls
/// 0 or 1 misses in a case good and asks whether more recur. Such a case runs again with a second seed, and is wrong if it
/// misses the same test again, or more than three both times. The table counts the misses of the first run.
/// </summary>
internal abstract class StochasticSuite(string name) : Suite(name, "sbml-stochastic")
{
    // The chance that a standard normal value lies beyond 3.
    private const double ChanceOfZMiss = 0.0027;

    public override string Remark(IReadOnlyList<Outcome> outcomes)
    {
        var all = outcomes.OfType<Scored>().ToList();
        var points = all.Sum(scored => scored.Points);
        int Count(char test, bool excused = false) =>
            all.Sum(scored => scored.Misses.Count(miss => miss.Test == test && miss.IsExcused == excused));
        return $"{points} points: {Count('Z')} Z misses (chance gives {points * ChanceOfZMiss:F1}), {Count('Y')} Y misses"
            + (Count('Y', excused: true) is > 0 and var skewed ? $" and {skewed} in the skewed case" : "");
    }

    protected abstract List<Point> Sample(SuiteCase each, ulong seed);

    /// <summary>Whether the suite's guide says that correct simulators fail the Y test in this case.</summary>
    protected virtual bool IsSkewed(SuiteCase each) => false;

    protected virtual double Z(SuiteCase each, Point point) =>
        Math.Sqrt(point.Values.Length) * (point.Mean - point.Mu) / (point.Sigma ?? point.Sd);

    protected Outcome Judge(SuiteCase each)
    {
        var points = Sample(each, seed: 1);
        if (points.Find(point => point.IsCertain && !point.IsExact) is { } off)
            return Outcome.Wrong($"{off.Name} is not always {off.Mu}.");

        var misses = Misses(each, points);
        var first = misses.FindAll(miss => !miss.IsExcused);
        var second = first.Count > 1 ? Misses(each, Sample(each, seed: 2)).FindAll(miss => !miss.IsExcused) : [];
        var recurs = first.Intersect(second).Any() || Math.Min(first.Count, second.Count) > 3;
        var detail =
            $"Misses: {string.Join(' ', first)}{(first.Count > 1 ? $"; with a second seed: {string.Join(' ', second)}" : "")}";
        return new Scored(recurs ? Verdict.Wrong : Verdict.Passed, detail, points.Count(point => !point.IsCertain), misses);
    }

    private List<Miss> Misses(SuiteCase each, List<Point> points)
    {
        bool Within(string range, double value) =>
            each.List(range) is [var low, var high] && value > SuiteCase.Parse(low) && value < SuiteCase.Parse(high);
        static double Y(Point point) => Math.Sqrt(point.Values.Length / 2.0) * (Math.Pow(point.Sd / point.Sigma!.Value, 2) - 1);

        var random = points.FindAll(point => !point.IsCertain);
        return
        [
            .. random.Where(point => !Within("meanRange", Z(each, point))).Select(point => new Miss('Z', point.Name, false)),
            .. random.Where(point => point.Sigma is not null && !Within("sdRange", Y(point)))
            .Select(point => new Miss('Y', point.Name, IsSkewed(each))),
        ];
    }

    private sealed record Miss(char Test, string Point, bool IsExcused)
    {
        public override string ToString() => $"{Test}:{Point}";
    }

    private sealed record Scored(Verdict Verdict, string Detail, int Points, List<Miss> Misses) : Outcome(Verdict, Detail);
}
