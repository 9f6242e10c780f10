using MathNet.Numerics.Distributions;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Verification;

namespace PoissonPlatform.Host.Tests.Verification;

public class PluginChecksTests
{
    private static readonly PluginSet BuiltIn = Load();
    private static readonly PluginChecks Checks = new(BuiltIn);

    [Theory]
    [InlineData("none", null)]
    [InlineData("normal", "Count with mean 120 and Infinity trials: the skewness")]
    [InlineData("biased", "Count with mean 40 and Infinity trials: the mean")]
    [InlineData("column", "a column's counts differ")]
    public void A_sampler_fails_only_if_it_is_wrong(string fault, string? finding) =>
        Expect(finding, Checks.Sampler(new Sampler(fault)));

    [Theory]
    [InlineData("none", null)]
    [InlineData("draw", "draws do not follow")]
    [InlineData("cdf", "where Cdf goes from")]
    [InlineData("mean", "Mean is 2.04")]
    [InlineData("variance", "Variance is 4.08")]
    public void A_distribution_fails_only_if_it_is_wrong(string fault, string? finding) =>
        Expect(finding, Checks.Distribution(new Wait(fault)));

    [Theory]
    [InlineData("none", null)]
    [InlineData("loses", "19999 came out")]
    [InlineData("late", "A stay of fixed length: the mean")]
    [InlineData("forgets", "a restored delay")]
    [InlineData("columns lose", "in columns: of 20000 members, 19999 came out")]
    [InlineData("columns mix", "in columns: a lane among others differs")]
    [InlineData("columns forget", "in columns: a restored lane")]
    [InlineData("one compartment", "A stay of uniform length: the share gone")]
    public void A_delay_fails_only_if_it_is_wrong(string fault, string? finding) =>
        Expect(finding, Checks.Delay(new Realisation(fault)));

    [Fact]
    public void A_generator_that_ignores_the_replication_fails() =>
        Expect("The first numbers of replications", Checks.Generator(new OneStream()));

    [Fact]
    public void A_generator_that_promises_more_digits_than_it_has_fails() =>
        Expect("The last of its 52 random bits", Checks.Generator(new Coarse()));

    private static void Expect(string? finding, Verdict verdict)
    {
        if (finding is null) verdict.ThrowUnlessPassed();
        else Assert.Contains(finding, Assert.Throws<InvalidOperationException>(verdict.ThrowUnlessPassed).Message,
            StringComparison.Ordinal);
    }

    private static PluginSet Load()
    {
        var catalog = new PluginCatalog(new([CatalogOptions.BuiltIn]));
        catalog.Refresh();
        return catalog.Lease().Plugins;
    }

    private abstract class Subject : IPlugin
    {
        public string Name => "subject";

        public string Description => "";
    }

    private sealed class OneStream : Subject, IGenerator
    {
        private readonly IGenerator sound = BuiltIn.All<IGenerator>().First();

        public StreamState Start(ulong seed, ulong source, long replication) => sound.Start(seed, source, 0);

        public double Uniform(ref StreamState stream) => sound.Uniform(ref stream);
    }

    private sealed class Coarse : Subject, IGenerator
    {
        private readonly IGenerator sound = BuiltIn.All<IGenerator>().First();

        public int RandomBits => 52;

        public StreamState Start(ulong seed, ulong source, long replication) => sound.Start(seed, source, replication);

        public double Uniform(ref StreamState stream) => (Math.Floor(sound.Uniform(ref stream) * (1L << 48)) + 0.5) / (1L << 48);
    }

    private sealed class Sampler(string fault) : Subject, ISampler
    {
        private readonly ISampler sound = BuiltIn.Require<ISampler>("exact", "sampler");

        public double MaxMean => 120;

        public double Count(IGenerator generator, ref StreamState stream, double mean, double trials) =>
            fault == "normal" && mean > 100
            ? Math.Round(Normal.InvCDF(mean, Math.Sqrt(mean), generator.Uniform(ref stream)))
            : sound.Count(generator, ref stream, fault == "biased" ? 0.99 * mean : mean, trials);

        public void Counts(StreamColumn streams, ReadOnlySpan<double> means, ReadOnlySpan<double> trials, Span<double> counts)
        {
            sound.Counts(streams, means, trials, counts);
            if (fault == "column" && counts.Length % 8 == 3) counts[^1] = 0;
        }
    }

    private sealed class Wait(string fault) : Law, IDistribution
    {
        public string Name => "wait";

        public string Description => "";

        public override int Arity => 1;

        public Law Bind(DistributionCall call) => call.Arguments.Length == 1 ? this : throw new ModelException("One argument.");

        public override string? Refuse(ReadOnlySpan<double> values) => null;

        public override double Cdf(ReadOnlySpan<double> values, double x) => 1 - Math.Exp(-x * Off("cdf") / values[0]);

        public override double Quantile(ReadOnlySpan<double> values, double level) => -values[0] * Math.Log(1 - level);

        public override double Mean(ReadOnlySpan<double> values) => values[0] * Off("mean");

        public override double Variance(ReadOnlySpan<double> values) => values[0] * values[0] * Off("variance");

        public override double Draw(ReadOnlySpan<double> values, RandomStream stream) =>
            values[0] * stream.Exponential() * Math.Pow(Off("draw"), 3);

        private double Off(string part) => fault == part ? 1.02 : 1;
    }

    private sealed class Realisation(string fault) : Subject, IDelayRealisation
    {
        public DelayForm Realise(Sojourn sojourn)
        {
            if (fault == "one compartment") return new Compartments(1, [new(0, null, 1)]);
            var sound = (Timetable)BuiltIn.Require<IDelayRealisation>("buffer", "delay").Realise(sojourn);
            return sound with
            {
                Create = block => [.. sound.Create(block).Select(delay => new Faulty(delay, fault))],
                CreateColumns = block => new FaultyColumns(sound.CreateColumns!(block), fault),
            };
        }
    }

    private sealed class FaultyColumns(DelayColumns sound, string fault) : DelayColumns
    {
        public override void Clear(int lane) => sound.Clear(lane);

        public override void Move(int from, int to) => sound.Move(from, to);

        public override void Advance(Span<double> leaving) => sound.Advance(leaving);

        public override void Admit(int first, ReadOnlySpan<double> counts, ReadOnlySpan<double> values, ISampler sampler,
            StreamColumn streams, Span<double> passing)
        {
            if (fault == "columns mix" && counts.Length > 1) streams.Uniforms(passing);
            double[] admitted =
                [.. counts.ToArray().Select(count => fault == "columns lose" && count > 1000 ? count - 1 : count)];
            sound.Admit(first, admitted, values, sampler, streams, passing);
        }

        public override void Withdraw(ReadOnlySpan<double> counts, ISampler sampler, StreamColumn streams) =>
            sound.Withdraw(counts, sampler, streams);

        public override double[] Save(int lane) => sound.Save(lane);

        public override void Restore(int lane, ReadOnlySpan<double> saved)
        {
            if (fault != "columns forget") sound.Restore(lane, saved);
        }
    }

    private sealed class Faulty(Delay sound, string fault) : Delay
    {
        public override double NextExit => sound.NextExit;

        public override void Clear() => sound.Clear();

        public override void Admit(Arrivals arrivals, ReadOnlySpan<double> values, RandomStream stream) => sound.Admit(
            new(arrivals.Count - (fault == "loses" ? 1 : 0), arrivals.Time + (fault == "late" ? 0.0625 : 0)), values, stream);

        public override double Release(double time) => sound.Release(time);

        public override void Withdraw(double count, RandomStream stream) => sound.Withdraw(count, stream);

        public override double[] Save() => sound.Save();

        public override void Restore(ReadOnlySpan<double> saved)
        {
            if (fault != "forgets") sound.Restore(saved);
        }
    }
}
