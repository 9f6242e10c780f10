namespace PoissonPlatform.Plugins.Delays;

/// <summary>
/// Differences that lose their digits when written plainly. The base library's ExpM1 and LogP1 are the plain forms.
/// </summary>
internal static class Elementary
{
    /// <summary>exp(x) - 1, by Kahan's cancellation of the rounding error.</summary>
    public static double ExpM1(double x)
    {
        var u = Math.Exp(x);
        return u == 1 ? x : Math.Abs(x) > 0.5 ? u - 1 : (u - 1) * x / Math.Log(u);
    }

    /// <summary>ln(1 + x), in the same way.</summary>
    public static double Log1P(double x)
    {
        var u = 1 + x;
        return u == 1 ? x : Math.Abs(x) > 0.5 ? Math.Log(u) : Math.Log(u) * x / (u - 1);
    }

    /// <summary>k ln(k / mean) + mean - k, by a series where the two are close.</summary>
    public static double Deviance(double k, double mean)
    {
        var v = (k - mean) / (k + mean);
        if (Math.Abs(v) > 0.1) return k * Math.Log(k / mean) + mean - k;
        double sum = (k - mean) * v, term = 2 * k * v;
        for (var j = 3; j < 21; j += 2) sum += (term *= v * v) / j;
        return sum;
    }
}
