namespace PoissonPlatform.Plugins.Delays;

/// <summary>The regularised incomplete gamma function, with its own forms where MathNet's lose their digits.</summary>
internal static class IncompleteGamma
{
    // MathNet takes an x below 1e-15 for 0, and its error grows with the shape.
    private const double Tiny = 1e-12;
    private const double Large = 1e5;

    public static double Lower(double shape, double x) =>
        x <= 0 ? 0 : double.IsInfinity(x) ? 1
        : x < Tiny ? Math.Exp(shape * Math.Log(x) - Special.LogGamma(shape + 1))
        : shape > Large ? Temme(shape, x, -1) : Special.LowerGamma(shape, x);

    public static double Upper(double shape, double x) =>
        x < Tiny || double.IsInfinity(x) ? 1 - Lower(shape, x) : shape > Large
            ? Temme(shape, x, 1) : Special.UpperGamma(shape, x);

    /// <summary>
    /// Newton's method on the logarithm of the smaller tail against ln x, which is concave, so that it converges.
    /// </summary>
    public static double Inverse(double shape, double level)
    {
        if (level is <= 0 or >= 1) return level <= 0 ? 0 : double.PositiveInfinity;
        var least = Math.Exp((Math.Log(level) + Special.LogGamma(shape + 1)) / shape);
        if (least < Tiny) return least;

        var lower = level < 0.5;
        var wilsonHilferty = 1 - 1 / (9 * shape) + Special.NormalQuantile(level) / Math.Sqrt(9 * shape);
        var x = Math.Max(least, shape * Math.Pow(wilsonHilferty, 3));
        for (var round = 0; round < 100; round++)
        {
            var tail = lower ? Lower(shape, x) : Upper(shape, x);
            var slope =
                Math.Exp(-Elementary.Deviance(shape, x) - Special.StirlingError(shape)) * Math.Sqrt(shape / (2 * Math.PI));
            var step = (lower ? Math.Log(level / tail) : Math.Log(tail / (1 - level))) * tail / slope;
            if (!double.IsFinite(step)) break;
            x *= Math.Exp(Math.Min(step, 2));
            if (Math.Abs(step) < 1e-11) break;
        }

        return x;
    }

    // The first two terms of Temme's uniform expansion (DLMF 8.12). The side is 1 for the upper tail and -1 for the lower.
    private static double Temme(double shape, double x, int side)
    {
        var deviance = Elementary.Deviance(shape, x);
        var excess = (x - shape) / shape;
        var eta = Math.CopySign(Math.Sqrt(2 * deviance / shape), excess);
        var first = Math.Abs(eta) < 1e-3 ? -1.0 / 3 + eta / 12 - 2 * eta * eta / 135 : 1 / excess - 1 / eta;
        var remainder = Math.Exp(-deviance) / Math.Sqrt(2 * Math.PI * shape) * (first - (1.0 / 540 + eta / 288) / shape);
        return Math.Clamp(Special.NormalCdf(-side * eta * Math.Sqrt(shape)) + side * remainder, 0, 1);
    }
}
