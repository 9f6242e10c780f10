using MathNet.Numerics.Distributions;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Studies.Structure;

namespace PoissonPlatform.Studies.Bias;

/// <summary>
/// Replaces an expression by its mean over its own draws, so that <c>1 / uniform(1, 3)</c> is 0.549 and not 0.5.
/// </summary>
internal sealed class Expectation(Model model, PluginSet plugins)
{
    private const int MostNodes = 200, MostDraws = 2;
    private const double ScoreSpacing = 0.2;

    private readonly Scope scope = new(model, countsAreWhole: false);
    private readonly Linearity inDraws = new(model with { Formulas = [], Flows = [], Outputs = [] }, node => node is Draw);

    /// <param name="expr">The expression.</param>
    /// <param name="isMeant">Which of its draws to take the mean over.</param>
    public Expr Of(Expr expr, Func<Draw, bool> isMeant)
    {
        var draws = Outermost(expr).Where(isMeant).ToList();
        if (draws.Count == 0) return expr;
        if (draws.Count <= MostDraws && draws.Count == Outermost(expr).Count() && inDraws.Of(expr) == Degree.Curved
            && Nodes(draws[0]) is { } nodes)
        {
            var terms = nodes.Select(node => node.Weight * Of(Replace(expr, draws[0], node.Value), isMeant));
            return new Call(Function.Add, [0, .. terms]) { Place = expr.Place };
        }

        return draws.Aggregate(expr, (rest, draw) => Replace(rest, draw, DemographicMeans.MeansOf(draw, plugins)));
    }

    private static IEnumerable<Draw> Outermost(Expr expr) => expr is Draw draw ? [draw] : expr.Arguments.SelectMany(Outermost);

    private static Expr Replace(Expr expr, Draw draw, Expr value) =>
        expr.Rewrite(node => ReferenceEquals(node, draw) ? value : node);

    // The trapezoid rule in normal scores converges very fast for a smooth function of a continuous law.
    private (double Value, double Weight)[]? Nodes(Draw draw)
    {
        var (law, arguments) = BoundDraw.Of(draw, plugins);
        double[] values = [.. arguments.Select(argument => scope.Constant(argument) ?? double.NaN)];
        if (values.Any(double.IsNaN) || law.Refuse(values) is not null) return null;
        if (Atoms.Of(law, values) is { Length: <= MostNodes } atoms) return atoms;
        return [.. Enumerable.Range(-35, 71).Select(k => k * ScoreSpacing)
            .Select(score => (law.Quantile(values, Normal.CDF(0, 1, score)), ScoreSpacing * Normal.PDF(0, 1, score)))];
    }
}
