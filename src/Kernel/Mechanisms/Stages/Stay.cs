using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>A stage's sojourn expression, as a law and the expressions whose values that law takes.</summary>
internal sealed record Stay(Law Law, ImmutableArray<Expr> Values)
{
    /// <summary>
    /// Whether the values hold further draws. Then each member draws its own, and the law is not the whole story.
    /// </summary>
    public bool IsCompound => Values.Any(HoldsDraw);

    public static Stay Of(Stage stage, PluginSet plugins)
    {
        var (inner, shift, scale) = Peel(stage.Sojourn);
        var (law, values) =
            BoundDraw.Of(inner as Draw ?? new Draw("fixed", stage.Sojourn) { Place = stage.Sojourn.Place }, plugins);
        return inner is not Draw || ReferenceEquals(inner, stage.Sojourn)
            ? new Stay(law, values)
            : new Stay(new ShiftedLaw(law), [shift, scale, .. values]);
    }

    public static bool HoldsDraw(Expr expr) => expr.Walk().Any(node => node is Draw);

    /// <summary>
    /// Writes an expression as shift + scale * inner, taking off all the arithmetic that it can around a single draw.
    /// </summary>
    private static (Expr Inner, Expr Shift, Expr Scale) Peel(Expr expr)
    {
        if (expr is not Call call || call.Arguments.Where(HoldsDraw).ToArray() is not [var drawn]) return (expr, 0, 1);
        var (inner, shift, scale) = Peel(drawn);
        ImmutableArray<Expr> others = [.. call.Arguments.Where(argument => !ReferenceEquals(argument, drawn))];
        Expr With(Expr part) => new Call(call.Function, [part, .. others]);
        return (call.Function, ReferenceEquals(call.Arguments[0], drawn)) switch
        {
            (Function.Add, _) or (Function.Subtract, true) => (inner, With(shift), scale),
            (Function.Multiply, _) or (Function.Divide, true) => (inner, With(shift), With(scale)),
            _ => (expr, 0, 1),
        };
    }

    /// <summary>The law of shift + scale * X. Its values are the shift, the scale, and then X's own.</summary>
    private sealed class ShiftedLaw(Law inner) : Law
    {
        public override int Arity => 2 + inner.Arity;

        public override string? Refuse(ReadOnlySpan<double> values) =>
            !double.IsFinite(values[0] + values[1]) ? "a number beside the draw is not finite"
            : values[1] < 0 ? $"the draw is multiplied by the negative number {Site.Show(values[1])}"
            : inner.Refuse(values[2..]);

        public override double Cdf(ReadOnlySpan<double> values, double x) =>
            values[1] > 0 ? inner.Cdf(values[2..], Unshifted(values, x)) : x >= values[0] ? 1 : 0;

        public override double Survival(ReadOnlySpan<double> values, double x) =>
            values[1] > 0 ? inner.Survival(values[2..], Unshifted(values, x)) : x >= values[0] ? 0 : 1;

        public override double Quantile(ReadOnlySpan<double> values, double level) =>
            Shifted(values, inner.Quantile(values[2..], level));

        public override double Mean(ReadOnlySpan<double> values) => Shifted(values, inner.Mean(values[2..]));

        public override double Variance(ReadOnlySpan<double> values) => values[1] * values[1] * inner.Variance(values[2..]);

        public override int Phases(ReadOnlySpan<double> values) =>
            values[0] == 0 && values[1] > 0 ? inner.Phases(values[2..]) : 0;

        public override double Draw(ReadOnlySpan<double> values, RandomStream stream) =>
            Shifted(values, inner.Draw(values[2..], stream));

        private static double Shifted(ReadOnlySpan<double> values, double x) =>
            values[1] > 0 ? values[0] + values[1] * x : values[0];

        // Rounding must not carry a point that lies just below an atom onto it.
        private static double Unshifted(ReadOnlySpan<double> values, double x)
        {
            var y = (x - values[0]) / values[1];
            return Shifted(values, y) > x ? Math.BitDecrement(y) : y;
        }
    }
}
