using PoissonPlatform.Plugins.Samplers.Filters;
using PoissonPlatform.Plugins.Samplers.Functions;
using PoissonPlatform.Plugins.Samplers.Generators;
using PoissonPlatform.Plugins.Samplers.Lanes;
using PoissonPlatform.Plugins.Samplers.Quantiles;

namespace PoissonPlatform.Plugins.Samplers.Tests.Filters;

/// <summary>Each vector kernel against its scalar twin. The runtime emulates a width that the machine lacks.</summary>
public class EveryWidthTests
{
    private const double Gap = 1.0 / (1L << 52);

    private static readonly ExactSampler Sampler = new();

    public enum Width { Native, Bits512 }

    public static TheoryData<Width> Widths => [Width.Native, Width.Bits512];

    private static IEnumerable<int> Lengths => Enumerable.Range(0, 257).Concat([511, 512, 513, 1024, 2049]);

    [Theory]
    [MemberData(nameof(Widths))]
    public void Uniforms_and_their_logarithms_equal_the_scalar_ones_at_every_length(Width width)
    {
        foreach (var length in Lengths)
        {
            var column = new Column(length, (ulong)length);
            ulong[] a = [.. column.States.Select(state => state.Item1)], b = [.. column.States.Select(state => state.Item2)];
            var values = new double[length];
            if (width == Width.Native) UniformsOf<PlusEngine>.Across<NativeLanes<double>>(a, b, values);
            else UniformsOf<PlusEngine>.Across<Lanes512<double>>(a, b, values);
            var uniforms = column.Each((generator, ref stream, _) => generator.Uniform(ref stream));
            Assert.Equal(uniforms, values);
            Assert.Equal(column.States, a.Zip(b));

            if (width == Width.Native) Logarithm.Negated<NativeLanes<double>>(values);
            else Logarithm.Negated<Lanes512<double>>(values);
            Assert.Equal(uniforms.Select(u => Logarithm.Negated(u)), values);
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Normal_quantiles_and_exponentials_equal_the_scalar_ones_at_every_length(Width width)
    {
        var random = new Random(4);
        foreach (var length in Lengths)
        {
            // One in eight lies in a tail, as far out as a uniform number goes.
            double[] uniforms = [.. Enumerable.Range(0, length).Select(_ => random.Next(16) switch
            {
                0 => Math.Pow(Gap / 2, random.NextDouble()) / 2,
                1 => 1 - Math.Pow(Gap, random.NextDouble()) / 2,
                _ => 0.001 + 0.998 * random.NextDouble(),
            })];
            double[] values = [.. uniforms];
            if (width == Width.Native) NormalQuantile.Of<NativeLanes<double>>(values, 0.3, 80);
            else NormalQuantile.Of<Lanes512<double>>(values, 0.3, 80);
            double[] normals = [.. uniforms.Select(u => 0.3 + 80 * NormalQuantile.Of(u))];
            Assert.Equal(normals, values);

            if (width == Width.Native) Exponential.Of<NativeLanes<double>>(values, 0.7);
            else Exponential.Of<Lanes512<double>>(values, 0.7);
            Assert.Equal(normals.Select(x => 0.7 * Exponential.Of(x)), values);
        }
    }

    [Fact]
    public void Multinomials_are_the_same_at_each_width()
    {
        double[] weights = [.. Enumerable.Range(1, 23).Select(cell => cell % 4 * 0.3)];
        for (var lanes = 0; lanes < 70; lanes++)
        {
            double[] trials = [.. Enumerable.Range(0, lanes).Select(lane => Math.Floor(Math.Pow(1.5, lane)))];
            double[] narrow = new double[23 * lanes], wide = new double[23 * lanes];
            MultinomialColumns<NativeLanes<float>, NativeLanes<double>>.Draw(
                Sampler, new Column(lanes).Streams, trials, weights, narrow);
            MultinomialColumns<Lanes512<float>, Lanes512<double>>.Draw(Sampler, new Column(lanes).Streams, trials, weights, wide);
            Assert.Equal(narrow, wide);
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Counts_equal_the_scalar_ones_at_every_length_and_share_of_zeros(Width width)
    {
        var random = new Random(1);
        foreach (var (length, zeros, greatest) in
            from length in Lengths
            from zeros in new[] { 0, 0.3, 0.9 }
            from greatest in new[] { 3, 1e7, 1e15 }
            select (length, zeros, greatest))
        {
            var laws = Enumerable.Range(0, length).Select(_ => Column.AnyLaw(random))
                .Select(law => (Mean: random.NextDouble() < zeros ? 0 : Math.Min(law.Mean, greatest), law.Trials)).ToArray();
            var seed = (ulong)random.NextInt64();
            Column scalar = new(length, seed), vector = new(length, seed);
            var expected = scalar.Each(
                (generator, ref stream, i) => Sampler.Count(generator, ref stream, laws[i].Mean, laws[i].Trials));
            Assert.Equal(expected, Counts(width, Sampler, vector, laws));
            Assert.Equal(scalar.States, vector.States);
        }
    }

    /// <summary>A filter whose error passed its margin would be wrong on one side of the step or the other.</summary>
    [Theory]
    [InlineData(1.5)]
    [InlineData(16)]
    [InlineData(1e3)]
    [InlineData(0.99e8)]
    [InlineData(1e15)]
    public void Counts_equal_the_scalar_ones_at_the_two_uniforms_around_a_step(double greatest)
    {
        var random = new Random(2);
        var laws = Enumerable.Range(0, int.MaxValue).Select(_ => Column.AnyLaw(random))
            .Where(law => law.Mean > 0 && law.Mean < greatest).Take(8000).SelectMany(law => new[] { law, law }).ToArray();
        double[] uniforms = [.. laws.Chunk(2).SelectMany(pair => AroundAStep(pair[0].Mean, pair[0].Trials, random))];
        double[] expected = [.. laws.Select((law, i) => CountQuantile.Of(uniforms[i], law.Mean, law.Trials))];
        Assert.Equal(expected, Counts(Width.Native, Sampler, new(uniforms), laws));
        Assert.Equal(expected, Counts(Width.Bits512, Sampler, new(uniforms), laws));
    }

    /// <summary>The bounds hold for every number of trials, and one trial and infinitely many come nearest to them.</summary>
    [Fact]
    public void A_count_that_the_bounds_prove_is_the_quantile()
    {
        var (random, proved) = (new Random(3), 0);
        for (var i = 0; i < 200_000; i++)
        {
            var (mean, trials) = (1.2 * random.NextDouble(), i % 5 == 0 ? double.PositiveInfinity : i % 5);
            var (u, p) = (random.NextDouble(), mean / trials);
            if (p >= 1 || !Bonferroni.IsOne(u, mean)) continue;
            var zero = p == 0 ? Math.Exp(-mean) : Math.Pow(1 - p, trials);
            Assert.InRange(u, zero, zero * (1 + mean / (1 - p)));
            proved++;
        }

        // The interval is mean - mean² long, whose integral up to 1 is 1/6.
        Assert.Equal(200_000 / 6.0 / 1.2, proved, 700.0);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void The_filters_answer_nearly_every_cell(Width width)
    {
        foreach (var mean in new[] { 0.1, 3, 15.9, 16, 1e3, 1e6, 1e9, 1e15 })
        {
            foreach (var trials in new[] { Math.Ceiling(1.25 * mean), Math.Ceiling(8 * mean), double.PositiveInfinity })
            {
                var counter = new RangeCheckCounter();
                Counts(width, counter, new(10_000), [.. Enumerable.Repeat((mean, trials), 10_000)]);
                Assert.True(counter.Checks < 200, $"{counter.Checks} checks at mean {mean}, trials {trials}");
            }
        }
    }

    private static double[] AroundAStep(double mean, double trials, Random random)
    {
        double Count(long cell) => CountQuantile.Of((cell + 0.5) * Gap, mean, trials);
        var tail = (long)Math.Pow(2, 51 - 12 * random.NextDouble() * random.NextDouble());
        long low = random.Next(2) == 0 ? tail : (1L << 52) - 1 - tail, high = (1L << 52) - 1;
        for (var count = Count(low); high - low > 1;)
        {
            var middle = (low + high) / 2;
            if (Count(middle) > count) high = middle;
            else low = middle;
        }

        return [(low + 0.5) * Gap, (high + 0.5) * Gap];
    }

    private static double[] Counts(Width width, ISampler sampler, Column column, (double Mean, double Trials)[] laws)
    {
        const double Untouched = -7;
        double[] means = [.. laws.Select(law => law.Mean)], trials = [.. laws.Select(law => law.Trials)];
        double[] padded = [.. Enumerable.Repeat(Untouched, laws.Length + 32)];
        var counts = padded.AsSpan(16, laws.Length);
        if (width == Width.Native)
            FilterCascade<NativeLanes<float>, NativeLanes<double>>.Counts(sampler, column.Streams, means, trials, counts);
        else
            FilterCascade<Lanes512<float>, Lanes512<double>>.Counts(sampler, column.Streams, means, trials, counts);
        Assert.Equal(32, padded.Count(value => value == Untouched));
        return counts.ToArray();
    }

    /// <summary>The cascade reads the range once for each cell that it hands to the scalar code.</summary>
    private sealed class RangeCheckCounter : ISampler
    {
        public int Checks { get; private set; }

        public string Name => "counter";

        public string Description => "Counts the checks of its range";

        public double MaxMean
        {
            get
            {
                Checks++;
                return Sampler.MaxMean;
            }
        }

        public double Count(IGenerator generator, ref StreamState stream, double mean, double trials) =>
            throw new NotSupportedException();
    }
}
