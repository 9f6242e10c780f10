using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// Scales the default absolute tolerance to a model in small units. A cell holds some 1e-21 moles of a protein,
/// and a fixed tolerance would let any error pass.
/// </summary>
internal static class Magnitude
{
    private const double Ordinary = 0.01;
    private const double Least = 1e-30;

    /// <summary>The factor, which is 1 for a model of ordinary size or above.</summary>
    public static double Of(Plan plan)
    {
        var flows = plan.Model.Flows.Where(flow => flow.Timing is null).ToList();
        var levels = flows.SelectMany(flow => flow.Sources.Concat(flow.Targets)).Select(term => term.State).Distinct();
        List<double> Sizes(IEnumerable<Expr> values) =>
            [.. values.Select(value => Math.Abs(plan.Scope.AtStart(value) ?? 0)).Where(double.IsNormal).Order()];

        // The median passes over a stray level, be it a clock or a start value that only stands for 0.
        var starts = Sizes(levels.Select(name => new Reference(name)));
        var size = starts.Count > 0
            ? starts[(starts.Count - 1) / 2]
            : Sizes(flows.SelectMany(flow => flow.Targets.Select(term => term.Amount * flow.Rate))).LastOrDefault(Ordinary);
        return Math.Clamp(size / Ordinary, Least, 1);
    }
}
