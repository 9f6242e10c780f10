namespace PoissonPlatform.Kernel.Tests.Mechanisms.Slices;

/// <summary>
/// The papers' epidemic lies near its threshold, where half a step of error in the infectious time ruins the mean.
/// </summary>
public class EpidemicTests
{
    private static string Erlang(int phases) => $"""
        dim phase = 1..{phases}
        stock S = 1000
        stock I[k in phase] = k == 1
        let infectious = sum(k in phase, I[k])
        flow infection: S -> I[1] @ 0.0003 * S * infectious
        flow onward[k in phase where k < {phases}]: I[k] -> I[k + 1] @ I[k] / (4 / {phases})
        flow recovery: I[{phases}] -> @ I[{phases}] / (4 / {phases})
        stop when infectious == 0
        output size = 1000 - S
        output none = S == 1000
        output duration = t
        """;

    // The exact sizes solve Ball's (1986) final-size equations.
    [Theory]
    [InlineData(1, 53.936, 0.015)]
    [InlineData(3, 74.957, 0.015)]
    [InlineData(10, 87.882, 0.02)]
    public void The_default_guard_keeps_the_mean_size(int phases, double exact, double tolerance) =>
        Assert.Equal(exact, Pos.Run(Erlang(phases), 1_000_000, dt: 0.05)["size"].Mean, exact * tolerance);

    [Theory]
    [InlineData(1, 53.936, 121.6, 0.454545)]
    [InlineData(2, 68.052, 132.3, 0.390625)]
    [InlineData(3, 74.957, 136.7, 0.364431)]
    [InlineData(5, 81.769, 140.5, 0.341108)]
    [InlineData(10, 87.882, 143.6, 0.321973)]
    public void The_ssa_meets_the_exact_sizes(int phases, double mean, double sd, double none)
    {
        const int Replications = 100_000;
        var result = Pos.Run(Erlang(phases), Replications, Method.Ssa);
        Statistically.Equal(mean, result["size"]);
        Statistically.Equal(none, result["none"]);

        // The kurtosis of these sizes is under 8, so an sd's standard error is under sqrt(7 / 4n) of it.
        Assert.Equal(sd, result["size"].Sd, 4 * sd * Math.Sqrt(7.0 / (4 * Replications)));
    }

    [Fact]
    public void The_ssa_meets_the_exact_duration_and_small_sizes()
    {
        var result = Pos.Run(Erlang(1) + "\noutput one = size <= 1\noutput nine = size <= 9", 200_000, Method.Ssa);
        Statistically.Equal(21.925335, result["duration"]);
        Statistically.Equal(0.567366, result["one"]);
        Statistically.Equal(0.743325, result["nine"]);
    }
}
