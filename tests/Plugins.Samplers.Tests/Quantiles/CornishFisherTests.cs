using MathNet.Numerics.Distributions;
using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers.Tests.Quantiles;

public class CornishFisherTests
{
    /// <summary>Where the true quantile steps up to k, the smooth one should be k.</summary>
    [Fact]
    public void The_error_is_inside_the_band_at_every_step_and_fills_over_half_of_it_somewhere()
    {
        var shares =
            from mean in Enumerable.Range(0, 60).Select(i => CornishFisher.LeastMean * Math.Pow(1.0015, i * i))
            from p in new[] { 0, 0.01, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5 }
            let trials = Math.Ceiling(mean / p)
            from step in Reference.Steps(mean, trials)
            where Math.Min(step.Below, step.From) > 1e-16
            let w = step.Below < 0.5 ? Normal.InvCDF(0, 1, step.Below) : -Normal.InvCDF(0, 1, step.From)
            let smooth = CornishFisher.Expand(w, new(mean, trials))
            select Math.Abs(mean + smooth.Offset - step.Count) / smooth.Band;
        Assert.InRange(shares.Max(), 0.5, 0.9);
    }
}
