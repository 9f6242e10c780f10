namespace PoissonPlatform.Conformance.Sbml;

/// <summary>
/// The cases of the <c>distrib</c> package, by the file's own method. In each, an event draws anew in every unit of time.
/// </summary>
internal sealed class Distrib() : StochasticSuite("distrib")
{
    public override IEnumerable<Case> Cases(string path) =>
        SuiteCase.All(path).Where(each => each.ModelFile("l2") is null).Select(each => new Case(each.Name, () => Judge(each)));

    // The suite gives the moments of a log-normal value's logarithm.
    protected override List<Point> Sample(SuiteCase each, ulong seed)
    {
        var points = Point.Sample(each, each.Model(), each.Settings with { Seed = seed });
        return Draws(each).Contains("lognormal")
            ? points.ConvertAll(point =>
                point.IsCertain ? point : point with { Values = Array.ConvertAll(point.Values, Math.Log) })
            : points;
    }

    // An uncut Cauchy value has no mean, and the suite gives its median. So this is the sign test.
    protected override double Z(SuiteCase each, Point point) => point.Sigma is null && Draws(each) is ["cauchy"]
        ? point.Values.Sum(value => Math.Sign(value - point.Mu)) / Math.Sqrt(point.Values.Length)
        : base.Z(each, point);

    private static List<string> Draws(SuiteCase each) =>
        [.. each.Model().Expressions().SelectMany(part => part.Expr.Walk()).OfType<Draw>().Select(draw => draw.Distribution)];
}
