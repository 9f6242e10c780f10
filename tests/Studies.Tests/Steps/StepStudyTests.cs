using MathNet.Numerics.Distributions;
using PoissonPlatform.Studies.Steps;

namespace PoissonPlatform.Studies.Tests.Steps;

public class StepStudyTests
{
    [Theory]
    [InlineData(10, 20_000, 5)]
    [InlineData(1e7, 100, 20)]
    public void Decay_has_the_bias_of_eulers_method(double start, long replications, double leastSaving)
    {
        var settings =
            new RunSettings { Until = 10, Dt = 1, Replications = replications, Set = new RunSettings().Set.Add("X", start) };
        var x = new StepStudy().Of(Texts.Decay, settings).Outputs[0];
        double Mean(double dt) => start * Math.Pow(1 - 0.1 * dt, 10 / dt);
        var limit = 2 * Mean(0.125) - Mean(0.25);
        Assert.Equal(start * Math.Exp(-1), limit, 1e-4 * limit);
        x.Ci95.IsNear(limit);
        Assert.All(x.Steps, at => at.BiasCi95.IsNear(Mean(at.Dt) - limit));
        Assert.True(x.VarianceRatio > leastSaving, $"{x.VarianceRatio}");

        // The step meets the tolerance, and is not needlessly short.
        Assert.InRange(Math.Abs(Mean(x.RecommendedDt) / limit - 1), 0.002, 0.0101);
    }

    [Fact]
    public void An_epidemic_extrapolates_to_its_exact_size()
    {
        var size = new StepStudy().Of(Texts.Sir, new() { Dt = 0.8, Replications = 4000 }).Outputs.Named("size");
        size.Ci95.IsNear(53.935664);
        Assert.True(size.VarianceRatio > 3, $"{size.VarianceRatio}");
    }

    [Theory]
    [InlineData(Integrator.Euler, 1, 1e-3)]
    [InlineData(Integrator.Rk4, 4, 1e-9)]
    public void An_integrator_shows_its_order(Integrator integrator, int order, double within)
    {
        var x = new StepStudy()
            .Of(Texts.Decay, new() { Until = 10, Dt = 1, Method = Method.Ode, Integrator = integrator }).Outputs[0];
        Assert.Equal(order, x.Order);
        Assert.Equal(10 * Math.Exp(-1), x.Extrapolated, within);
    }

    [Theory]
    [InlineData(null, 3.0, double.PositiveInfinity)]
    [InlineData(null, 3.0, 5)]
    [InlineData(4, 3.0, double.PositiveInfinity)]
    [InlineData(4, 3.0, 5)]
    public void A_coupled_count_keeps_its_exact_distribution(int? fineSteps, double mean, double trials)
    {
        const int Draws = 50_000;
        var generator = Desk.Context.Plugins.All<IGenerator>().First();
        var sampler = new StepCoupling(fineSteps).Around(Desk.Context.Plugins.Require<ISampler>("exact", "sampler"));
        var (stream, seen) = (generator.Start(1, 2, 3), new double[30]);
        for (var i = 0; i < Draws; i++) seen[(int)sampler.Count(generator, ref stream, mean, trials)]++;
        double Fit(double due) => Statistically.ChiSquare(seen, [.. seen.Select((_, k) =>
            Draws * (double.IsFinite(trials) ? Binomial.PMF(due / trials, (int)trials, k) : Poisson.PMF(due, k)))]);
        Assert.True(Fit(mean) > Statistically.Level);
        Assert.True(Fit(1.03 * mean) < Statistically.Level);
    }

    [Fact]
    public void A_method_with_no_step_is_refused() =>
        Assert.Contains("nothing in this model depends on a step", Assert.Throws<ModelException>(
        () => new StepStudy().Of(Texts.Decay, new() { Until = 1, Dt = 0.1, Method = Method.Ssa })).Message,
            StringComparison.Ordinal);
}
