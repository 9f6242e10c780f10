using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>Many counts with the same mean and trials.</summary>
internal static class CountDraws
{
    private const int Chunk = 256;

    public static void Fill(double mean, double trials, RandomStream stream, Span<double> draws)
    {
        foreach (ref var draw in draws) draw = stream.Count(mean, trials);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Draws(double mean, double trials, ISampler sampler, StreamColumn streams, Span<double> draws)
    {
        // A single draw words the refusal of a mean that is past the sampler's range.
        var unused = default(StreamState);
        if (mean > sampler.MaxMean && !draws.IsEmpty)
            new RandomStream(streams.Generator, sampler, ref unused).Count(mean, trials);

        Span<double> means = stackalloc double[Chunk], allTrials = stackalloc double[Chunk];
        means[..Math.Min(Chunk, draws.Length)].Fill(mean);
        allTrials[..Math.Min(Chunk, draws.Length)].Fill(trials);
        for (var first = 0; first < draws.Length; first += Chunk)
        {
            var length = Math.Min(Chunk, draws.Length - first);
            sampler.Counts(streams.Slice(first, length), means[..length], allTrials[..length], draws.Slice(first, length));
        }
    }
}
