using MathNet.Numerics.Distributions;
using PoissonPlatform.Studies.Experiments;
using PoissonPlatform.Studies.Fitting;

namespace PoissonPlatform.Studies.Tests.Fitting;

public class ParticleTests
{
    private const string Flock =
        "param b = 4\nstock X = 3\nflow birth: -> X @ b by ssa\nflow death: X -> @ 0.5 * X by ssa\ntime 0 to 1";
    private static readonly (double Time, double Value)[] Census = [(1, 7), (2, 4), (4, 11), (4.5, 9), (6, 5)];

    [Theory]
    [InlineData(Scatter.Poisson, Method.Ssa, false)]
    [InlineData(Scatter.NegativeBinomial, Method.Ssa, true)]
    [InlineData(Scatter.Normal, Method.Entities, false)]
    public void The_likelihood_is_the_master_equations(Scatter noise, Method method, bool coupled)
    {
        double Density(double value, int x) => noise switch
        {
            Scatter.Normal => Normal.PDF(x, 1.5, value),
            _ when x == 0 => value == 0 ? 1 : 0,
            Scatter.Poisson => Poisson.PMF(x, (int)value),
            _ => NegativeBinomial.PMF(8, 8.0 / (8 + x), (int)value),
        };
        var observer = Fits.Observer(Flock, Fits.Csv("X", Census), new() { Noise = noise, Sd = 1.5, Size = 8 },
            new() { Method = method, Coupled = coupled });
        IsUnbiased(observer, Forward(4, 0.5, Census, Density), Forward(5, 0.5, Census, Density));
    }

    [Theory]
    [InlineData(Method.Ssa)]
    [InlineData(Method.Poisson)]
    public void Counts_per_period_with_a_gap_have_their_exact_likelihood(Method method)
    {
        int[] counts = [1, 4, 3];
        double Exact(double rate) =>
            counts.Aggregate(1.0, (all, seen) =>
                all * Enumerable.Range(1, 60).Sum(n => Poisson.PMF(rate, n) * Poisson.PMF(n, seen)));
        IsUnbiased(Fits.Observer(Fits.Arrivals, "t,arrival\n1,1\n2,4\n5,3", new(), new() { Method = method, Dt = 0.25 }),
            Exact(2), Exact(2.3));
    }

    [Theory]
    [InlineData(Method.Ssa, 0)]
    [InlineData(Method.Poisson, 0.125)]
    public void Copies_that_share_stays_drawn_ahead_are_still_unbiased(Method method, double early)
    {
        // Each of six stays ends before 1, between 1 and 2, or later, so the counts are multinomial.
        // A buffer rounds stays to whole steps, so by a step's end it has let out those up to half a step longer.
        double Exact(double longest) => (
            from first in Enumerable.Range(0, 7)
            from second in Enumerable.Range(0, first + 1)
            select Binomial.PMF(1 - (1 + early) / longest, 6, first) * Binomial.PMF(1 - 1 / (longest - 1 - early), first, second)
                * Normal.PDF(first, 1, 5) * Normal.PDF(second, 1, 4)).Sum();
        var observer = Fits.Observer(
            "stage X = 6 for uniform(0, 4)\nlevel y = 0\nflow f: -> y @ X - y\ntime 0 to 1 step 0.25", "t,X\n1,5\n2,4",
                new() { Sd = 1 },
            new() { Method = method });
        IsUnbiased(observer, Exact(4), Exact(3.5));
    }

    // The first datum is so far out that one particle is the parent of all. Five arrivals are then due before the second.
    [Theory]
    [InlineData(SsaAlgorithm.Direct)]
    [InlineData(SsaAlgorithm.Rejection)]
    public void Copies_of_one_particle_part_at_once(SsaAlgorithm ssa)
    {
        var observer = Fits.Observer("stock X = 0\nflow f: -> X @ 100\ntime 0 to 2", "t,X\n1,200\n1.05,205",
            new() { Noise = Scatter.Normal, Sd = 1 }, new() { Method = Method.Ssa, Ssa = ssa });
        double[] last = [];
        var filter = new ParticleFilter(observer, 400) { Foresee = (_, values) => last = values };

        new Posterior(observer).LogLikelihood([], filter, observer.NewRandom(StudyRandom.Purpose.Filter));

        Assert.Equal(5, MathNet.Numerics.Statistics.Statistics.Variance(last), 1.8);
    }

    [Fact]
    public void The_chains_find_the_exact_posterior_around_the_true_rate()
    {
        var (random, x) = (new Random(1), 3);
        (double, double)[] data = [.. Enumerable.Range(1, 12).Select(t =>
        {
            x = Binomial.Sample(random, Math.Exp(-0.5), x) + Poisson.Sample(random, 8 * (1 - Math.Exp(-0.5)));
            return ((double)t, Math.Round(x + Normal.Sample(random, 0, 2), 2));
        })];
        var result = Fits.Of(Flock.Replace("b = 4", "b = 9"), Fits.Csv("X", data), "b=0:10",
            new() { By = Estimator.Particles, Sd = 2, Draws = 400 });

        double[] grid = [.. Enumerable.Range(0, 100).Select(i => 0.05 + 0.1 * i)];
        double[] density = [.. grid.Select(b => Forward(b, 0.5, data, (value, n) => Normal.PDF(n, 2, value)))];
        double Below(double b) =>
            grid.Zip(density, (at, mass) => mass * Math.Clamp((b - at) / 0.1 + 0.5, 0, 1)).Sum() / density.Sum();
        var (fitted, ends) = (result.Parameters[0], result.Parameters[0].Ci95!.Value);
        Assert.True(result.Converged);
        Assert.InRange(4, ends.Low, ends.High);
        Assert.Equal(0.5, Below(fitted.Estimate), 0.08);
        Assert.Equal(0.95, Below(ends.High) - Below(ends.Low), 0.035);
    }

    [Fact]
    public void Short_chains_are_not_called_converged_and_threads_change_no_digit()
    {
        FitResult Run(int threads) => Fits.Of(
            Flock, Fits.Csv("X", Census), "b", new() { Iterations = 20, Particles = 20 },
                new() { Method = Method.Ssa, Threads = threads });
        var one = Run(1);
        Assert.StartsWith("The fit did not converge", one.ToReport().Answer[0], StringComparison.Ordinal);
        Assert.Equal(one.Parameters[0].Ci95, Run(3).Parameters[0].Ci95);
    }

    [Fact]
    public void A_datum_that_no_particle_can_give_is_named_with_its_time() => Assert.Contains(
        "The value 2 of 'X' at time 3 is impossible",
        Assert.Throws<ModelException>(() => Fits.Of(
            Fits.Arrivals + "\nat 3: set X = 0", "t,X\n1,4\n3,2", "rate=1:5", new() { By = Estimator.Particles })).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Mixing_counts_what_correlated_draws_are_worth_and_sees_chains_apart()
    {
        var (random, x) = (new Random(1), 0.0);
        double[][] chains = [.. Enumerable.Range(0, 4)
            .Select(_ => Enumerable.Range(0, 5000).Select(_ => x = 0.8 * x + Normal.Sample(random, 0, 1)).ToArray())];
        Assert.Equal(1, Mixing.Of(chains).EffectiveDraws / (20_000 * 0.2 / 1.8), 0.2);
        Assert.True(Mixing.Of(chains).IsEnough(200));
        Assert.True(Mixing.Of([.. chains[1..], [.. chains[0].Select(value => value + 2)]]).RHat > 1.05);
    }

    // So few particles that any bias from copying would show.
    private static void IsUnbiased(Observer observer, double exact, double wrong)
    {
        var (filter, posterior, random) =
            (new ParticleFilter(observer, 8), new Posterior(observer), observer.NewRandom(StudyRandom.Purpose.Filter));
        var sample = new Sample(
            [.. Enumerable.Range(0, 2500).Select(_ => Math.Exp(posterior.LogLikelihood([], filter, random)))]);
        Assert.InRange((sample.Mean - exact) / sample.StandardError, -4, 4);
        Assert.NotInRange((sample.Mean - wrong) / sample.StandardError, -4, 4);
    }

    // The forward algorithm, with the master equation of immigration and death solved by uniformisation.
    private static double Forward(
        double birth, double death, (double Time, double Value)[] data, Func<double, int, double> density)
    {
        const int States = 50;
        var (mass, now, fastest) = (new double[States], 0.0, birth + death * States);
        mass[3] = 1;
        foreach (var (time, value) in data)
        {
            var (term, sum) = (mass, new double[States]);
            for (var jumps = 0; jumps < 160; jumps++)
            {
                var (weight, next) = (Poisson.PMF(fastest * (time - now), jumps), new double[States]);
                for (var x = 0; x < States; x++)
                {
                    sum[x] += weight * term[x];
                    next[x] += term[x] * (1 - (birth + death * x) / fastest);
                    if (x > 0) next[x - 1] += term[x] * death * x / fastest;
                    if (x < States - 1) next[x + 1] += term[x] * birth / fastest;
                }

                term = next;
            }

            (mass, now) = ([.. sum.Select((p, x) => p * density(value, x))], time);
        }

        return mass.Sum();
    }
}
