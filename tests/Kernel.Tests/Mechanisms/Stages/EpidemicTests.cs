namespace PoissonPlatform.Kernel.Tests.Mechanisms.Stages;

/// <summary>
/// The exact values are from Ball's (1986) final-size equations. The epidemic is near its threshold, so timing tells.
/// </summary>
public class EpidemicTests
{
    public static TheoryData<string, double, double> Stays => new()
    {
        { "exponential(4)", 53.936, 0.454545 }, { "erlang(2, 4)", 68.052, 0.390625 }, { "erlang(3, 4)", 74.957, 0.364431 },
        { "erlang(5, 4)", 81.769, 0.341108 }, { "erlang(10, 4)", 87.882, 0.321973 }, { "fixed(4)", 95.121, 0.301194 },
        { "uniform(0, 8)", 74.016, 0.378868 }, { "triangular(0, 3, 9)", 80.385, 0.348764 },
    };

    public static string Sir(string stay, string by = "buffer") => $"""
        stock S = 1000
        stage I = 1 for {stay} -> R by {by}
        stock R = 0
        flow infection: S -> I @ 0.0003 * S * I
        stop when I == 0
        output size = 1000 - S
        output none = S == 1000
        output everyone = S + I + R
        """;

    [Theory, MemberData(nameof(Stays))]
    public void Entities_give_the_exact_size(string stay, double size, double none) =>
        AssertSizes(Pos.Run(Sir(stay), 12_000, Method.Ssa), size, none);

    [Theory]
    [InlineData("fixed(4)", "buffer", 95.121, 0.301194)]
    [InlineData("uniform(0, 8)", "buffer", 74.016, 0.378868)]
    [InlineData("triangular(0, 3, 9)", "buffer", 80.385, 0.348764)]
    [InlineData("uniform(0, 8)", "entities", 74.016, 0.378868)]
    [InlineData("erlang(3, 4)", "chain", 74.957, 0.364431)]
    public void Slices_come_within_one_percent(string stay, string by, double size, double none) =>
        AssertSizes(Pos.Run(Sir(stay, by), 24_000, dt: 0.05), size, none, bias: 0.01);

    [Theory]
    [InlineData("exponential(4)", 53.936, 0.454545)]
    [InlineData("erlang(5, 4)", 81.769, 0.341108)]
    public void Markov_walks_through_the_phases(string stay, double size, double none) =>
        AssertSizes(Pos.Run(Sir(stay), 12_000, Method.Markov), size, none);

    [Fact]
    public void Half_a_step_more_of_stay_would_be_seen() =>
        Assert.ThrowsAny<Xunit.Sdk.XunitException>(() =>
            AssertSizes(Pos.Run(Sir("fixed(4.025)"), 60_000, Method.Ssa), 95.121, 0.301194, bias: 0.01));

    private static void AssertSizes(RunResult result, double size, double none, double bias = 0)
    {
        Statistically.Equal(size, result["size"], bias * size);
        Statistically.Equal(none, result["none"], bias * none);
        Assert.Equal((1001, 1001), (result["everyone"].Min, result["everyone"].Max));
        Assert.Empty(result.Warnings);
    }
}
