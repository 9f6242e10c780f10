using PoissonPlatform.Plugins.Importers;
using PoissonPlatform.Studies.Comparison;

namespace PoissonPlatform.Studies.Tests.Comparison;

public class CompareStudyTests
{
    private const string Decay = Texts.Decay + "time 0 to 10 step 2\n";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_interval_covers_the_true_difference_95_times_in_100(bool independent)
    {
        var options = new CompareOptions { VsSet = [NewValues.Parse("a=0.13")], Independent = independent };
        Share.Is(0.95, 400, seed =>
            Compare(Decay, options, 200, seed).Outputs[0].Ci95.Holds(10 * (Math.Exp(-1.3) - Math.Exp(-1))));
    }

    [Fact]
    public void The_two_sample_test_holds_its_level_on_heavily_tied_counts() => Share.Is(0.2, 300, seed =>
        Compare("stock X = poisson(0.7)\ntime 0 to 1", new() { Independent = true }, 2000,
            seed).Outputs[0].DistributionPValue <= 0.21);

    [Fact]
    public void Equal_means_with_unequal_shapes_are_told_apart()
    {
        var other = PosImporter.Parse("stock X = binomial(8, 0.5)\ntime 0 to 1");
        var x = Compare("stock X = poisson(4)\ntime 0 to 1", new() { Other = other, Independent = true }, 2000).Outputs[0];
        Assert.Equal((false, true), (x.MeansDiffer, x.DistributionsDiffer));
        Assert.Equal(5 * Math.Exp(-4), x.Pp[1][0], 0.026);
        Assert.Equal(9 / 256.0, x.Pp[1][1], 0.017);
    }

    [Fact]
    public void Exact_methods_agree_and_a_long_step_does_not()
    {
        Assert.False(Compare(Decay, new() { VsMethod = Method.Entities }, 4000).Differ);
        var sliced = Compare(Decay, new() { VsMethod = Method.Poisson }, 4000).Outputs[0];
        Assert.True(sliced.MeansDiffer);
        sliced.Ci95.IsNear(10 * (Math.Pow(0.8, 5) - Math.Exp(-1)));
    }

    [Fact]
    public void Common_random_numbers_narrow_the_interval()
    {
        double Width(bool independent) =>
            Compare(Decay, new() { VsSet = [NewValues.Parse("a=0.102")], Independent = independent },
                2000).Outputs[0].Ci95 is var ci
                ? ci.High - ci.Low : 0;
        Assert.True(Width(independent: true) > 4 * Width(independent: false));
    }

    [Fact]
    public void A_deterministic_side_is_run_once() =>
        Assert.Equal(10 * Math.Exp(-1), Compare(Decay, new() { VsMethod = Method.Ode }, 100).Outputs[0].B, 1e-6);

    [Fact]
    public void Nothing_to_compare_with_is_a_mistake() =>
        Assert.Contains("--vs-set", Assert.Throws<ModelException>(() => Compare(Decay, new(), 10)).Message,
            StringComparison.Ordinal);

    private static CompareResult Compare(string text, CompareOptions options, long replications, ulong seed = 1) =>
        new CompareStudy()
            .Of(text, new() { Replications = replications, Seed = seed, Method = Method.Ssa, Threads = 1 }, options);
}
