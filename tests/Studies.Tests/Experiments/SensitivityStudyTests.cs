using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Tests.Experiments;

public class SensitivityStudyTests
{
    private const string Decay = "param a = 0.5\nparam n = 30\nstock X = n\nflow loss: X -> @ a * X\ntime 0 to 2";

    [Fact]
    public void Sobol_indices_match_those_of_the_ishigami_function()
    {
        var result = new SensitivityStudy().Of(
            "param a = 0\nparam b = 0\nparam c = 0\nlevel x = 0\ntime 0 to 1\noutput y = sin(a) + 7 * sin(b)^2 + 0.1 * c^4 * "
                + "sin(a)",
            null, new()
            {
                Points = 2500,
                Vary = [.. "abc".Select(name => new Factor($"{name}") { Range = new(-Math.PI, Math.PI) })]
            });

        var (first, second, joint) =
            (Math.Pow(1 + 0.1 * Math.Pow(Math.PI, 4) / 5, 2) / 2, 49 / 8.0, 0.08 * Math.Pow(Math.PI, 8) / 225);
        var whole = first + second + joint;
        foreach (var (effect, alone, total) in result.Outputs[0].Factors.Zip([first, second, 0], [first + joint, second, joint]))
        {
            Near(alone / whole, effect.FirstOrder!, 0.06);
            Near(total / whole, effect.Total!, 0.06);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Chance_does_not_leak_into_the_indices(bool independent)
    {
        // The mean a + 2 b has the variance 5 / 3, and chance adds its mean, 3. Uncorrected, c would get a total of 0.3.
        var output = new SensitivityStudy().Of(
            "param a = 1\nparam b = 1\nparam c = 1\nstock X = 0\nflow f: -> X @ a + 2 * b\ntime 0 to 1 step 1",
                new() { Replications = 4 },
            new()
            {
                Points = 600,
                Independent = independent,
                Vary = [Factor.Parse("a=0:2"), Factor.Parse("b=0:2"), Factor.Parse("c=0:2")]
            }).Outputs[0];
        foreach (var (effect, share) in output.Factors.Zip([0.2, 0.8, 0])) Near(share, effect.Total!, 0.15);
        Assert.Equal(3 / (3 + 5 / 3.0), output.ChanceShare!.Value, 0.06);
    }

    [Fact]
    public void Local_slopes_are_the_derivatives_of_the_mean()
    {
        var effects = new SensitivityStudy().Of(Decay, new() { Method = Method.Ssa }).Outputs[0].Factors;
        Near(-60 / Math.E, effects.Named("a").Slope!, 0.6);
        Near(-1, effects.Named("a").Elasticity!, 0.03);
        Near(1 / Math.E, effects.Named("n").Slope!, 0.01);
    }

    [Fact]
    public void A_deterministic_slope_is_sharp() =>
        Assert.Equal(-60 / Math.E,
            new SensitivityStudy().Of(Decay, new() { Method = Method.Ode }).Outputs[0].Factors[0].Slope!.Mean, 1e-3);

    // Twice a 95% margin is nearly four standard errors, and the margin must be narrow enough to mean something.
    private static void Near(double exact, MeanEstimate estimate, double widest)
    {
        var margin = estimate.Ci95.High - estimate.Mean;
        Assert.InRange(margin, 0, widest);
        Assert.InRange(estimate.Mean, exact - 2 * margin, exact + 2 * margin);
    }
}
