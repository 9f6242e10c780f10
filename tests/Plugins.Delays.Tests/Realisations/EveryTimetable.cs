namespace PoissonPlatform.Plugins.Delays.Tests;

public class EveryTimetable
{
    private static readonly string[] Stays =
    [
        "fixed(0.25)", "fixed(0.02)", "uniform(0, 8)", "triangular(0, 3, 9)", "exponential(0.05)", "gamma(0.3, 2)",
            "lognormal(1, 3)",
        "empirical()", "discrete_uniform(0, 8)", "mixture(1, 0, 1, uniform(2, 3))",
    ];

    public static TheoryData<string> Forms => ["buffer", "amounts", "entities"];

    public static TheoryData<string, double, int> Batches => new()
    {
        { "buffer", 1, 20_000 }, { "buffer", 2000, 10 }, { "buffer", 1e9, 1 }, { "amounts", 0.7, 1 }, { "entities", 20_000, 1 },
    };

    [Theory, MemberData(nameof(Batches))]
    public void Keeps_everyone_and_the_mean_stay_at_any_step_and_phase(string form, double count, int batches)
    {
        foreach (var stay in Stays)
        {
            foreach (var (step, time) in new[] { (0.1, 0.7), (0.1, 0.73), (4.0, 5.0) })
            {
                var bench = new Bench(form, stay, step);
                for (var i = 0; i < batches; i++) bench.Admit(count, time);
                var (exits, total) = (bench.Drain(), count * batches);
                var error =
                    form == "amounts" ? 1e-6 : 4 * Math.Sqrt((bench.Law.Variance(bench.Values) + step * step / 4) / total);
                Assert.Equal(total, exits.Sum(exit => exit.Count), 1e-12);
                Assert.All(exits, exit => Assert.True(exit.Time >= time));
                Assert.Equal(bench.Law.Mean(bench.Values), exits.Sum(exit => exit.Count * (exit.Time - time)) / total, error);
            }
        }
    }

    // Exponential stays of mean 1, rounded so as to keep the mean, pass cell k with probability exp(-k h) (1 - exp(-h)) / h.
    [Theory]
    [InlineData(1, 400_000)]
    [InlineData(100, 4000)]
    [InlineData(1e12, 1)]
    public void A_buffer_spreads_few_and_many_alike(double count, int batches)
    {
        const double h = 0.5;
        var bench = new Bench("buffer", "exponential(1)", h);
        for (var i = 0; i < batches; i++) bench.Admit(count, 0);
        var seen = new double[100];
        foreach (var exit in bench.Drain()) seen[(int)(exit.Time / h)] = exit.Count;
        double[] Due(Func<int, double> past) =>
            [.. Enumerable.Range(0, 100).Select(k => count * batches * ((k == 0 ? 1 : past(k - 1)) - past(k)))];
        Assert.True(Statistically.ChiSquare(seen, Due(k => Math.Exp(-k * h) * (1 - Math.Exp(-h)) / h)) > Statistically.Level);
        Assert.True(Statistically.ChiSquare(seen, Due(k => Math.Exp(-(k + 0.5) * h))) < Statistically.Level);
    }

    [Fact]
    public void A_buffer_makes_as_many_draws_for_a_billion_as_for_a_million()
    {
        int Draws(double count)
        {
            var sampler = new CountingSampler();
            new Bench("buffer", "uniform(0, 8)", 0.05) { Sampler = sampler }.Admit(count, 0);
            return sampler.Draws;
        }

        Assert.Equal(160, Draws(1e6));
        Assert.Equal(160, Draws(1e9));
    }

    [Fact]
    public void Entities_each_have_their_own_exit_time()
    {
        var bench = new Bench("entities", "uniform(1.5, 2)", 0.5);
        bench.Admit(5000, 1);
        Assert.True(
            Statistically.KolmogorovSmirnov(bench.Drain().Select(exit => exit.Time), x => (x - 2.5) / 0.5) > Statistically.Level);
    }

    [Theory, MemberData(nameof(Forms))]
    public void Lets_a_fixed_stay_out_all_at_once(string form)
    {
        foreach (var (stay, step) in new[] { (2, 1), (2, 0.25), (2, 0.1), (0, 0.1) })
        {
            var bench = new Bench(form, $"fixed({stay})", step);
            bench.Admit(100, 1);
            Assert.Equal([(1.0 + stay, 100)], bench.Drain());
        }
    }

    [Theory]
    [InlineData("buffer", 5)]
    [InlineData("buffer", 150)]
    [InlineData("entities", 150)]
    public void Gives_up_members_with_the_hypergeometric_law(string form, int drawn)
    {
        const int Rounds = 4000;
        var bench = new Bench(form, "fixed(5)", 1);
        var seen = new double[101];
        for (var round = 0; round < Rounds; round++)
        {
            bench.Admit(100, 0);
            bench.Admit(200, 1);
            bench.Withdraw(drawn);
            var first = bench.Delay.Release(5);
            seen[100 - (int)first]++;
            Assert.Equal(300 - drawn, first + bench.Delay.Release(6));
        }

        double[] Due(int marked) =>
            [.. Enumerable.Range(0, 101)
                .Select(k => k > drawn ? 0 : Rounds * MathNet.Numerics.Distributions.Hypergeometric.PMF(300, marked, drawn, k))];
        Assert.True(Statistically.ChiSquare(seen, Due(100)) > Statistically.Level);
        Assert.True(Statistically.ChiSquare(seen, Due(110)) < Statistically.Level);
    }

    [Theory, MemberData(nameof(Forms))]
    public void Goes_on_from_a_saved_state_as_if_unbroken(string form)
    {
        Bench unbroken = new(form, "lognormal(1, 2)", 0.05), resumed = new(form, "lognormal(1, 2)", 0.05);
        unbroken.Admit(form == "buffer" ? 1e7 : 1000, 0);
        unbroken.Delay.Release(1);
        resumed.Admit(77, 0.3);
        resumed.Delay.Restore(unbroken.Delay.Save());
        foreach (var bench in new[] { unbroken, resumed })
        {
            bench.Reseed();
            bench.Admit(50, 1.02);
            bench.Withdraw(100);
        }

        Assert.Equal(unbroken.Drain(), resumed.Drain());
    }

    [Theory, MemberData(nameof(Forms))]
    public void Refuses_a_negative_stay(string form)
    {
        foreach (var (stay, count) in new[] { ("fixed(-1)", 1), ("fixed(-1)", 1000), ("normal(1, 1)", 100_000) })
            Assert.Contains("is negative",
                Assert.Throws<DrawException>(() => new Bench(form, stay, 0.1).Admit(count, 0)).Message);
    }

    [Theory]
    [InlineData("buffer", "fixed(1e6)", 1, "buffer cells")]
    [InlineData("amounts", "exponential(1e6)", 1, "buffer cells")]
    [InlineData("entities", "fixed(1)", 1e9, "entities")]
    public void Refuses_to_pass_its_limit(string form, string stay, double count, string limit) =>
        Assert.Contains(limit, Assert.Throws<DrawException>(() => new Bench(form, stay, 0.1).Admit(count, 0)).Message);
}
