using MathNet.Numerics.Distributions;

namespace PoissonPlatform.Plugins.Models.Tests;

public class TheoryTests
{
    // The sizes come from Ball's (1986) final-size equations.
    [Theory]
    [InlineData("sir", 53.936)]
    [InlineData("sir_erlang2", 68.052)]
    [InlineData("siiir", 74.957)]
    [InlineData("sir_erlang5", 81.769)]
    [InlineData("sir_erlang10", 87.882)]
    [InlineData("sir_stage", 74.016)]
    public void An_epidemic_has_its_exact_mean_size(string name, double size) =>
        Statistically.Equal(size, Library.Run(name, 15_000)["size"]);

    [Fact]
    public void No_traveller_is_infected_one_time_in_four() =>
        AssertShare(0.25, Library.Run("sir_travellers", 8000, Method.Ssa, ("p", 0)), "size", 0);

    [Fact]
    public void The_first_male_infects_nobody_as_often_as_his_erlang_time_allows() =>
        AssertShare(Math.Pow(1 + (5 * 0.02 + 5 * 0.06) * 4 / 3, -3), Library.Run("sir_sexes", 20_000), "size", 0);

    [Fact]
    public void An_authority_shrinks_the_epidemic_only_if_it_cuts_contacts()
    {
        Statistically.Equal(53.936, Library.Run("sir_authority", 6000, Method.Ssa, ("cut", 0))["size"]);
        Assert.True(Library.Run("sir_authority", 6000)["size"].Ci95.High < 0.8 * 53.936);
    }

    [Fact]
    public void Screening_removes_its_share_of_the_cases_that_would_surface()
    {
        var result = Library.Run("screening", 5000);
        Statistically.Equal(75 - 135 * (1 - Math.Exp(-5.0 / 12)), result["Surfaced[screened]"]);
        Statistically.Equal(75, result["Surfaced[control]"]);
    }

    [Fact]
    public void Grass_and_sheep_meet_their_event_exact_values()
    {
        var result = Library.Run("grass_sheep", 600);
        Statistically.Equal(67.11, result["grass"]);
        Statistically.Equal(26.44, result["sheep"]);
    }

    [Fact]
    public void Rabbits_and_foxes_return_to_their_equilibrium_without_chance()
    {
        var result = Library.Run("lotka_volterra", 1, Method.Ode, ("rabbits", 120));
        Assert.Equal(0.3 / 0.005, result["rabbits"].Mean, 1e-2);
        Assert.Equal((0.2 - 0.001 * 60) / 0.005, result["foxes"].Mean, 1e-2);
    }

    [Fact]
    public void Decay_leaves_a_binomial_count() =>
        AssertShare(Binomial.PMF(Math.Exp(-1), 100, 37), Library.Run("decay", 20_000), "atoms", 37);

    [Fact]
    public void Logistic_growth_follows_its_curve_without_chance() => Assert.Equal(
        100 / (1 + 49 * Math.Exp(-4)), Library.Run(Library.Model("logistic"), new() { Method = Method.Ode, Until = 4 })["X"].Mean,
            1e-3);

    [Fact]
    public void Growth_has_the_mean_of_its_euler_steps() => Statistically.Equal(276.16, Library.Run("growth", 5000, null)["X"]);

    [Fact]
    public void A_line_grows_and_dies_out_as_kendall_found()
    {
        var result = Library.Run("birth_death", 50_000);
        Statistically.Equal(Math.Exp(2), result["X"]);
        Statistically.Equal(0.5 * (Math.Exp(2) - 1) / (Math.Exp(2) - 0.5), result["extinct"]);
    }

    [Fact]
    public void Ehrenfests_molecules_settle_binomially() =>
        AssertShare(Binomial.PMF(2.0 / 3, 4, 3), Library.Run("ehrenfest", 20_000, Method.Markov), "A", 3);

    [Fact]
    public void Genotypes_reach_hardy_weinberg_proportions_without_chance()
    {
        var result = Library.Run("genetics", 1, Method.Ode);
        for (var copies = 0; copies <= 2; copies++)
            Assert.Equal(40 * Binomial.PMF(0.25, 2, copies), result[$"N[male,{copies}]"].Mean, 1e-3);
    }

    [Fact]
    public void Lanchesters_stronger_side_does_not_always_win()
    {
        var result = Library.Run("lanchester", 100_000);
        Statistically.Equal(0.887376, result["x_wins"]);
        Statistically.Equal(7.384673, result["duration"]);
    }

    [Fact]
    public void Claims_are_a_compound_poisson_sum()
    {
        var result = Library.Run("insurance", 4000, null);
        Statistically.Equal(5000, result["paid"]);
        Statistically.Equal(Enumerable.Range(1, 60)
            .Sum(n => Poisson.PMF(10, n) * (1 - Gamma.CDF(n, 1 / 500.0, 7500))), result["loss"]);
    }

    [Theory]
    [InlineData("mm1", 81)]
    [InlineData("mm3", 1.078652)]
    [InlineData("md1", 2)]
    public void A_queue_has_its_long_run_wait(string name, double wait)
    {
        // Twenty times the model's own length leaves the empty start well under 1% of the mean.
        var model = Library.Model(name);
        var settings = new RunSettings { Replications = 30, Until = 20 * ((Number)model.Time.End!).Value };
        Statistically.Equal(wait, Library.Run(model, settings)["wait"]);
    }

    [Fact]
    public void Endless_servers_hold_a_poisson_count() =>
        AssertShare(Poisson.PMF(10 * (1 - Math.Exp(-10)), 10), Library.Run("mm_infinity", 10_000), "present", 10);

    private static void AssertShare(double exact, RunResult result, string output, double value)
    {
        var bin = Assert.Single(result[output].Histogram, bin => bin.Low <= value && value < bin.High);
        Assert.True(bin.High - bin.Low <= 1);
        Assert.Equal(exact, (double)bin.Count / result.Replications, 4 * Math.Sqrt(exact * (1 - exact) / result.Replications));
    }
}
