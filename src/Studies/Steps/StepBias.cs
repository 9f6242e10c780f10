using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Studies.Inference;

namespace PoissonPlatform.Studies.Steps;

/// <summary>One output at one step.</summary>
/// <param name="Dt">The step.</param>
/// <param name="Mean">The output's mean.</param>
/// <param name="Bias">That mean less the extrapolated one.</param>
/// <param name="BiasCi95">The 95% interval of the bias, from the coupled differences.</param>
public sealed record AtStep(double Dt, double Mean, double Bias, Interval BiasCi95);

/// <summary>How one output depends on the step.</summary>
/// <param name="Name">The output's name.</param>
/// <param name="Extrapolated">Its mean at a step of 0, by Richardson's rule from the two shortest.</param>
/// <param name="Ci95">The 95% interval of that.</param>
/// <param name="Order">The power of the step with which the bias falls.</param>
/// <param name="Steps">Its mean and bias at each step, from the longest.</param>
public sealed record StepBias(string Name, double Extrapolated, Interval Ci95, int Order, ImmutableArray<AtStep> Steps) : INamed
{
    /// <summary>The bias at the longest step.</summary>
    public double Bias => Steps[0].Bias;

    /// <summary>The bias that the tolerance allows.</summary>
    public double Allowed { get; init; }

    /// <summary>The longest step, up to the one that was tried, at which the far end of the bias's interval is allowed.</summary>
    public double RecommendedDt { get; init; }

    /// <summary>The variance that the longest step's bias would have between independent runs, over that which it has.</summary>
    public double VarianceRatio { get; init; }

    /// <param name="name">The output.</param>
    /// <param name="steps">The steps.</param>
    /// <param name="samples">For each step, the output of each replication.</param>
    /// <param name="order">The order that theory gives.</param>
    /// <param name="tolerance">The accepted share of the mean.</param>
    internal static StepBias Of(string name, ImmutableArray<double> steps, double[][] samples, int order, double tolerance)
    {
        order = Observed(samples) ?? order;
        var gain = 1 / (Math.Pow(2, order) - 1);
        double[] limits =
            [.. samples[^1].Zip(samples[^2], (fine, coarse) => fine == coarse ? fine : fine + gain * (fine - coarse))];
        var (limit, means) = (Estimate.Of(limits), Array.ConvertAll(samples, Estimate.Of));
        var biases = Array.ConvertAll(samples, sample => Gap(sample, limits));

        // A mean that cannot be told from 0 gives no scale, so the spread does.
        var allowed = tolerance * (Math.Abs(limit.Mean) > limit.HalfWidth ? Math.Abs(limit.Mean) : means[^1].Sd);
        var independent = Math.Pow(means[0].Sd, 2) + Math.Pow((1 + gain) * means[^1].Sd, 2) + Math.Pow(gain * means[^2].Sd, 2);
        return new(name, limit.Mean, limit.Ci95, order,
            [.. steps.Select((dt, i) => new AtStep(dt, means[i].Mean, biases[i].Mean, biases[i].Ci95))])
        {
            Allowed = allowed,
            RecommendedDt = Recommend(steps, biases, order, allowed),
            VarianceRatio = independent / Math.Pow(biases[0].Sd, 2),
        };
    }

    private static Estimate Gap(double[] a, double[] b) => Estimate.Of(a.Zip(b, (x, y) => x == y ? 0 : x - y));

    // The last two changes show the order, if each is known to a few percent.
    private static int? Observed(double[][] samples)
    {
        if (samples.Length < 3) return null;
        var (earlier, later) = (Gap(samples[^3], samples[^2]), Gap(samples[^2], samples[^1]));
        var isClear = earlier.HalfWidth < 0.1 * Math.Abs(earlier.Mean) && later.HalfWidth < 0.1 * Math.Abs(later.Mean);
        var power = Math.Log2(earlier.Mean / later.Mean);
        return isClear && power is > 0.5 and < 4.5 && Math.Abs(power - Math.Round(power)) < 0.25 ? (int)Math.Round(power) : null;
    }

    // The longest step measures the slope best. A shorter one overrules it only where its own bias is surely larger.
    private static double Recommend(ImmutableArray<double> steps, Estimate[] biases, int order, double allowed)
    {
        var worst = biases.Select((bias, i) =>
            (Math.Abs(bias.Mean) + (i == 0 ? 1 : -1) * bias.HalfWidth) * Math.Pow(2, i * order)).Max();
        return worst > allowed && allowed > 0 && double.IsFinite(worst)
            ? RoundSteps.RoundDown(steps[0] * Math.Pow(allowed / worst, 1.0 / order))
            : steps[0];
    }
}
