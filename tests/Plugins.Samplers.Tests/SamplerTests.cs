namespace PoissonPlatform.Plugins.Samplers.Tests;

/// <summary>What every sampler in the plugin must do.</summary>
public class SamplerTests
{
    private const double Poisson = double.PositiveInfinity, MostTrials = 1L << 53;
    private const int Draws = 100_000;

    private static readonly PluginSet Plugins = PluginSet.From(typeof(ExactSampler).Assembly);

    /// <summary>
    /// The whole range, and both sides of each switch: a mean of 1, 16 or 1e8, a variance of 1e8, and p of 1/2.
    /// </summary>
    private static readonly (double Mean, double Trials)[] Laws =
    [
        .. new[] { 0.002, 0.3, 0.99, 1.01, 5, 15.99, 16, 40, 500, 1e3, 1e6, 0.99e8, 1.01e8, 1e10, 1e15 }
            .Select(mean => (mean, Poisson)),
        (0.04, 1), (0.5, 1), (0.51, 1), (0.4, 10), (4.99, 10), (5.01, 10), (9.9, 10), (15.99, 32), (16, 32), (16.01, 32),
        (83.9, 100), (84.1, 100), (499, 1000), (3, MostTrials), (1e4, MostTrials), (3e5, 1e6), (1e7 - 2, 1e7), (1e12 - 30, 1e12),
        (1.99e8, 3.98e8), (2.01e8, 4.02e8), (1.5e9, 3e9), (9e11, 1e12), (1e15, 2e15), (1e15, MostTrials),
    ];

    public static TheoryData<string> Names => [.. Plugins.All<ISampler>().Select(sampler => sampler.Name)];

    public static IEnumerable<object[]> LawsInRange =>
        from sampler in Plugins.All<ISampler>()
        from law in Laws
        where law.Mean <= sampler.MaxMean
        select new object[] { sampler.Name, law.Mean, law.Trials };

    [Theory]
    [MemberData(nameof(LawsInRange))]
    public void Counts_fit_their_distribution_and_not_one_nearby(string name, double mean, double trials)
    {
        var counts = new double[Draws];
        var seed = BitConverter.DoubleToUInt64Bits(mean) + BitConverter.DoubleToUInt64Bits(trials);
        Find(name).Counts(new Column(Draws, seed).Streams, Repeat(mean, Draws), Repeat(trials, Draws), counts);

        Assert.InRange(Reference.Fit(counts, mean, trials), Statistically.Level, 1);
        var wrongMean = mean + 0.05 * Math.Sqrt(Reference.Variance(mean, trials));
        Assert.InRange(Reference.Fit(counts, wrongMean, trials), 0, Statistically.Level);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_multinomial_fits_its_joint_distribution_and_not_one_nearby(string name)
    {
        const int Trials = 6, Side = Trials + 1;
        var (sampler, seen, counts) = (Find(name), new double[Side * Side], new double[4]);
        new Column(Draws).Each((generator, ref stream, _) =>
        {
            sampler.Multinomial(generator, ref stream, Trials, [6, 0, 1, 3], counts);
            Assert.True(counts[1] == 0 && counts.Sum() == Trials);
            return seen[(int)(counts[0] * Side + counts[2])]++;
        });

        double Fit(params double[] weights)
        {
            var law = new MathNet.Numerics.Distributions.Multinomial(weights, Trials);
            double Mass(int x, int y) => x + y > Trials ? 0 : law.Probability([x, y, Trials - x - y]);
            return Statistically.ChiSquare(seen, [.. seen.Select((_, i) => Draws * Mass(i / Side, i % Side))]);
        }

        Assert.InRange(Fit(0.6, 0.1, 0.3), Statistically.Level, 1);
        Assert.InRange(Fit(0.6, 0.105, 0.295), 0, Statistically.Level);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_multinomial_of_the_most_trials_loses_none_and_has_binomial_cells(string name)
    {
        var (sampler, counts) = (Find(name), new double[3]);
        var trials = sampler.MaxMean;
        var middles = new Column(Draws / 5).Each((generator, ref stream, _) =>
        {
            sampler.Multinomial(generator, ref stream, trials, [1, 2, 1], counts);
            Assert.Equal(trials, counts.Sum());
            return counts[1];
        });
        Assert.InRange(Reference.Fit(middles, trials / 2, trials), Statistically.Level, 1);
        Assert.InRange(Reference.Fit(middles, trials / 2 + 0.05 * Math.Sqrt(trials), trials), 0, Statistically.Level);
    }

    public static IEnumerable<object[]> ManyCells =>
        from sampler in Plugins.All<ISampler>()
        from cells in new[] { 1, 37, 256, 601 }
        select new object[] { sampler.Name, cells };

    /// <summary>Any set of a multinomial's cells holds a binomial count.</summary>
    [Theory]
    [MemberData(nameof(ManyCells))]
    public void A_multinomial_of_many_cells_has_binomial_sums(string name, int cells)
    {
        const int Trials = 4000, Streams = 3000;
        double[] weights = [.. Enumerable.Range(1, cells).Select(i => i % 5 * (i % 7 == 0 ? 0.01 : 1))];
        var (sampler, counts, totals) = (Find(name), new double[cells], new double[cells]);
        var thirds = new Column(Streams, (ulong)cells).Each((generator, ref stream, _) =>
        {
            sampler.Multinomial(generator, ref stream, Trials, weights, counts);
            Assert.Equal(Trials, counts.Sum());
            for (var i = 0; i < cells; i++) totals[i] += counts[i];
            return counts.Where((_, i) => i % 3 == 0).Sum();
        });

        Assert.All(totals.Where((_, i) => weights[i] == 0), total => Assert.Equal(0, total));
        if (cells == 1) return;
        double[] expected = [.. weights.Select(weight => weight / weights.Sum() * Trials * Streams)];
        Assert.InRange(Statistically.ChiSquare(totals, expected), Statistically.Level, 1);
        var mean = expected.Where((_, i) => i % 3 == 0).Sum() / Streams;
        Assert.InRange(Reference.Fit(thirds, mean, Trials), Statistically.Level, 1);
        Assert.InRange(Reference.Fit(thirds, 1.01 * mean, Trials), 0, Statistically.Level);
    }

    [Theory]
    [MemberData(nameof(ManyCells))]
    public void Multinomials_are_the_same_singly_and_by_column(string name, int cells)
    {
        var (sampler, random, own) = (Find(name), new Random(cells), new double[cells]);
        double[] weights = [.. Enumerable.Range(1, cells).Select(i => i % 5 * (i % 7 == 0 ? 0.01 : 1))];
        foreach (var lanes in Enumerable.Range(0, 20).Concat([64, 171, 600]))
        {
            double[] trials =
                [.. Repeat(sampler.MaxMean, lanes).Select(most => Math.Floor(Math.Pow(most, random.NextDouble())) - 1)];
            var (together, alone, counts) = (new Column(lanes), new Column(lanes), new double[cells * lanes]);
            sampler.Multinomials(together.Streams, trials, weights, counts);
            alone.Each((generator, ref stream, lane) =>
            {
                sampler.Multinomial(generator, ref stream, trials[lane], weights, own);
                Assert.Equal(own, own.Select((_, cell) => counts[cell * lanes + lane]));
                return 0;
            });
            Assert.Equal(alone.States, together.States);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Waits_are_exponential_with_mean_1_and_not_one_nearby(string name)
    {
        var waits = new double[Draws];
        Find(name).Exponentials(new Column(Draws).Streams, waits);
        Assert.InRange(Statistically.KolmogorovSmirnov(waits, x => 1 - Math.Exp(-x)), Statistically.Level, 1);
        Assert.InRange(Statistically.KolmogorovSmirnov(waits, x => 1 - Math.Exp(-x / 1.04)), 0, Statistically.Level);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Waits_are_the_same_singly_by_column_and_along_a_stream(string name)
    {
        var (sampler, generator) = (Find(name), new Xoroshiro128Plus());
        for (var length = 0; length <= 256; length++)
        {
            var waits = new double[length];
            sampler.Exponentials(new Column(length).Streams, waits);
            var singles = new Column(length).Each((generator, ref stream, _) => sampler.Exponential(generator, ref stream));
            Assert.Equal(singles, waits);

            StreamState filled = generator.Start(1, 2, length), single = filled;
            sampler.Exponentials(generator, ref filled, waits);
            Assert.Equal(waits.Select(_ => sampler.Exponential(generator, ref single)).ToArray(), waits);
            Assert.Equal(single, filled);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Short_columns_give_the_single_counts(string name)
    {
        var (sampler, random) = (Find(name), new Random(5));
        for (var round = 0; round < 4000; round++)
        {
            var (length, most) = (round % 20, round % 3 == 0 ? 0.5 : sampler.MaxMean);
            var laws = Enumerable.Range(0, length).Select(_ => Column.AnyLaw(random)).ToArray();
            double[] means = [.. laws.Select(law => Math.Min(law.Mean, most))], counts = new double[length];
            Column together = new(length, (ulong)round), alone = new(length, (ulong)round);
            sampler.Counts(together.Streams, means, [.. laws.Select(law => law.Trials)], counts);
            Assert.Equal(
                alone.Each((generator, ref stream, i) => sampler.Count(generator, ref stream, means[i], laws[i].Trials)), counts);
            Assert.Equal(alone.States, together.States);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Certain_counts_are_certain_and_still_take_one_uniform(string name)
    {
        Column drawn = new(400), stepped = new(400);
        var (means, counts) = (Enumerable.Range(0, 400).Select(i => i % 4 == 0 ? 0.0 : i).ToArray(), new double[400]);
        Find(name).Counts(drawn.Streams, means, [.. means.Select((mean, i) => i % 8 == 0 ? Poisson : mean)], counts);
        Assert.Equal(means, counts);

        stepped.Streams.Uniforms(counts);
        Assert.Equal(stepped.States, drawn.States);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Counts_may_overwrite_their_means(string name)
    {
        double[] means = Repeat(0.7, 100), apart = new double[100];
        Find(name).Counts(new Column(100).Streams, means, Repeat(Poisson, 100), apart);
        Find(name).Counts(new Column(100).Streams, means, Repeat(Poisson, 100), means);
        Assert.Equal(apart, means);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_mean_past_the_range_is_refused_by_name(string name)
    {
        var sampler = Find(name);
        foreach (var bad in new[] { Math.BitIncrement(sampler.MaxMean), double.PositiveInfinity, double.NaN })
        {
            double[] means = [.. Repeat(20, 37), bad, .. Repeat(20, 26)];
            var refusal = Assert.Throws<DrawException>(
                () => sampler.Counts(new Column(64).Streams, means, Repeat(Poisson, 64), new double[64]));
            Assert.Contains($"'{name}'", refusal.Message, StringComparison.Ordinal);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Draws_allocate_nothing(string name)
    {
        var (sampler, random, column, results) = (Find(name), new Random(1), new Column(2000), new double[2000]);
        var laws = results.Select(_ => Column.AnyLaw(random)).ToArray();
        double[] means = [.. laws.Select(law => Math.Min(law.Mean, sampler.MaxMean))];
        double[] trials = [.. laws.Select(law => law.Trials)];
        Assert.Equal(0, Allocations.Of(() =>
        {
            var stream = column.Streams[0];
            sampler.Counts(column.Streams, means, trials, results);
            sampler.Exponentials(column.Streams, results);
            sampler.Exponentials(column.Streams.Generator, ref stream, results);
        }));
    }

    private static ISampler Find(string name) => Plugins.Require<ISampler>(name, "sampler");

    private static double[] Repeat(double value, int length) => [.. Enumerable.Repeat(value, length)];
}
