using PoissonPlatform.Plugins.Samplers.Generators;

namespace PoissonPlatform.Plugins.Samplers.Tests;

/// <summary>What every generator in the plugin must do.</summary>
public class GeneratorTests
{
    private static readonly PluginSet Plugins = PluginSet.From(typeof(ExactSampler).Assembly);

    /// <summary>The reference implementations' outputs from the state (1, 2), as the rand_xoshiro crate records them.</summary>
    private static readonly Dictionary<string, ulong[]> KnownAnswers = new()
    {
        ["xoroshiro128+"] =
        [
            3, 412333834243, 2360170716294286339, 9295852285959843169, 2797080929874688578, 6019711933173041966,
            3076529664176959358, 3521761819100106140, 7493067640054542992, 920801338098114767,
        ],
        ["xoroshiro128++"] =
        [
            393217, 669327710093319, 1732421326133921491, 11394790081659126983, 9555452776773192676,
            3586421180005889563, 1691397964866707553, 10735626796753111697, 15216282715349408991, 14247243556711267923,
        ],
    };

    private readonly Xoroshiro128Plus generator = new();

    public static TheoryData<string> Names => [.. Plugins.All<IGenerator>().Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_uniform_is_the_middle_of_the_cell_that_the_top_52_published_bits_name(string name)
    {
        var (named, stream) = (Plugins.Require<IGenerator>(name, "generator"), new StreamState(1, 2));
        foreach (var bits in KnownAnswers[name]) Assert.Equal(Math.ScaleB((bits >> 12) + 0.5, -52), named.Uniform(ref stream));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_stream_gives_the_same_numbers_singly_in_a_run_and_in_a_column(string name)
    {
        const int Streams = 19, Draws = 30;
        var named = Plugins.Require<IGenerator>(name, "generator");
        var starts = Enumerable.Range(0, Streams).Select(lane => named.Start(1, 2, lane)).ToArray();
        ulong[] a = [.. starts.Select(start => start.A)], b = [.. starts.Select(start => start.B)];
        var columns = Enumerable.Range(0, Draws).Select(_ => new double[Streams]).ToArray();
        foreach (var column in columns) named.Uniforms(a, b, column);
        for (var lane = 0; lane < Streams; lane++)
        {
            var (single, along, run) = (starts[lane], starts[lane], new double[Draws]);
            named.Uniforms(ref along, run);
            Assert.Equal(run.Select(_ => named.Uniform(ref single)).ToArray(), run);
            Assert.Equal(columns.Select(column => column[lane]), run);
        }
    }

    [Fact]
    public void SplitMix_seeds_the_generator_as_the_reference_does()
    {
        // Bitcoin Core's known answers for xoroshiro128++ seeded with the first two outputs of SplitMix64 from 0.
        ulong a = Seeding.SplitMix(0), b = Seeding.SplitMix(0x9E3779B97F4A7C15);
        Assert.Equal(0x6f68e1e7e2646ee1UL, PlusPlusEngine.Next(ref a, ref b));
        Assert.Equal(0xbf971b7f454094adUL, PlusPlusEngine.Next(ref a, ref b));
    }

    [Fact]
    public void No_uniform_is_0_or_1()
    {
        Assert.Equal(Math.ScaleB(1, -53), UniformsOf<PlusEngine>.FromBits(0));
        Assert.Equal(Math.ScaleB(1, -53), 1 - UniformsOf<PlusEngine>.FromBits(ulong.MaxValue));
    }

    [Fact]
    public void No_two_streams_coincide()
    {
        var streams =
            from seed in Enumerable.Range(0, 30)
            from source in Enumerable.Range(0, 30)
            from replication in Enumerable.Range(0, 30)
            select generator.Start((ulong)seed, (ulong)source, replication);
        Assert.Equal(2 * 27_000, streams.SelectMany(stream => new[] { stream.A, stream.B }).Distinct().Count());
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(0, 1, 0)]
    [InlineData(0, 0, 1)]
    public void First_numbers_of_neighbouring_streams_are_uniform_and_independent(
        ulong seedStep, ulong sourceStep, long replicationStep)
    {
        const int Pairs = 100_000, Side = 16;
        int Cell(long i)
        {
            var stream = generator.Start(seedStep * (ulong)i, sourceStep * (ulong)i, replicationStep * i);
            return (int)(generator.Uniform(ref stream) * Side);
        }

        var seen = new double[Side * Side];
        for (var i = 0; i < Pairs; i++) seen[Cell(2 * i) * Side + Cell(2 * i + 1)]++;
        Assert.True(Statistically.ChiSquare(seen, [.. seen.Select(_ => (double)Pairs / seen.Length)]) > Statistically.Level);
    }
}
