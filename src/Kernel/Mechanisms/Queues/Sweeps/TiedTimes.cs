using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>
/// Whether a service may end at the very instant of something else. It is taken that it may, unless its time is a constant or
/// one draw with constant arguments.
/// </summary>
internal static class TiedTimes
{
    /// <summary>The quantiles at which a jump is looked for. A discrete law has one at each.</summary>
    private const int Probes = 64;
    private const double LeastJump = 1e-9;

    /// <summary>Whether it has a chance of taking no time.</summary>
    public static bool MayBeZero(Expr time, Plan plan) =>
        Known(time, plan) is var (law, values) ? JumpsAt(law, values, 0) : plan.Scope.Constant(time) is null or 0;

    /// <summary>Whether any one time has a chance of its own.</summary>
    public static bool MayRepeat(Expr time, Plan plan) => Known(time, plan) is not var (law, values)
        || Enumerable.Range(0, Probes).Any(i => JumpsAt(law, values, law.Quantile(values, (i + 0.5) / Probes)));

    private static bool JumpsAt(Law law, double[] values, double x) =>
        law.Cdf(values, x) - law.Cdf(values, Math.BitDecrement(x)) > LeastJump;

    private static (Law Law, double[] Values)? Known(Expr time, Plan plan)
    {
        if (time is not Draw draw) return null;
        var (law, arguments) = BoundDraw.Of(draw, plan.Plugins);
        double[] values = [.. arguments.Select(plan.Scope.Constant).OfType<double>()];
        return values.Length == arguments.Length && law.Refuse(values) is null ? (law, values) : null;
    }
}
