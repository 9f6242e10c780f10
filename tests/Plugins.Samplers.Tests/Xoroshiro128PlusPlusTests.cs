namespace PoissonPlatform.Plugins.Samplers.Tests;

public class Xoroshiro128PlusPlusTests
{
    private readonly Xoroshiro128PlusPlus generator = new();

    /// <summary>The reference implementation's outputs from the state (1, 2), as the rand_xoshiro crate records them.</summary>
    private static readonly ulong[] KnownAnswers =
    [
        393217, 669327710093319, 1732421326133921491, 11394790081659126983, 9555452776773192676,
        3586421180005889563, 1691397964866707553, 10735626796753111697, 15216282715349408991, 14247243556711267923,
    ];

    [Fact]
    public void Gives_the_published_answers()
    {
        ulong a = 1, b = 2;
        Assert.Equal(KnownAnswers, KnownAnswers.Select(_ => Xoroshiro128PlusPlus.Next(ref a, ref b)));
    }

    [Fact]
    public void SplitMix_seeds_the_generator_as_the_reference_does()
    {
        // Bitcoin Core's known answers for xoroshiro128++ seeded with the first two outputs of SplitMix64 from 0.
        ulong a = Xoroshiro128PlusPlus.SplitMix(0), b = Xoroshiro128PlusPlus.SplitMix(0x9E3779B97F4A7C15);
        Assert.Equal(0x6f68e1e7e2646ee1UL, Xoroshiro128PlusPlus.Next(ref a, ref b));
        Assert.Equal(0xbf971b7f454094adUL, Xoroshiro128PlusPlus.Next(ref a, ref b));
    }

    [Fact]
    public void A_uniform_is_the_middle_of_the_cell_that_the_top_52_bits_name()
    {
        var stream = new StreamState(1, 2);
        foreach (var bits in KnownAnswers) Assert.Equal(Math.ScaleB((bits >> 12) + 0.5, -52), generator.Uniform(ref stream));
        Assert.Equal(Math.ScaleB(1, -53), Xoroshiro128PlusPlus.ToUniform(0));
        Assert.Equal(Math.ScaleB(1, -53), 1 - Xoroshiro128PlusPlus.ToUniform(ulong.MaxValue));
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
