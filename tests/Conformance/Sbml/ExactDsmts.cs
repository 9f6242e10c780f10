using System.Collections.Concurrent;

namespace PoissonPlatform.Conformance.Sbml;

/// <summary>The Discrete Stochastic Models Test Suite, event by event.</summary>
internal sealed class ExactDsmts(string level) : StochasticSuite($"dsmts-ssa-{level}")
{
    // Where both levels of a case are read as the very same model, its seeds would give the same sample again.
    private static readonly ConcurrentDictionary<(string Case, string Model), Outcome> Judged = [];

    /// <summary>The cases that are reaction networks. Only they come in level 2 as well.</summary>
    public static IEnumerable<SuiteCase> All(string path) => SuiteCase.All(path).Where(each => each.ModelFile("l2") is not null);

    public override IEnumerable<Case> Cases(string path) => All(path).Select(each =>
        new Case(each.Name, () => Judged.GetOrAdd((each.Name, Product.AsText(each.Model(level))), _ => Judge(each))));

    protected override bool IsSkewed(SuiteCase each) => each.Name == "00003";

    protected override List<Point> Sample(SuiteCase each, ulong seed) =>
        Point.Sample(each, each.Model(level), each.Settings with { Method = Method.Ssa, Seed = seed });
}
