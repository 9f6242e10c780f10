using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Samplers;

/// <summary>Refuses by name a mean that a sampler does not cover.</summary>
internal static class SamplerRange
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double InRange(this ISampler sampler, double mean) =>
        mean <= sampler.MaxMean ? mean : throw Refusal(sampler, mean);

    private static DrawException Refusal(ISampler sampler, double mean) => new(
        $"a mean of {ExprText.Write(mean)} is past the range of the sampler '{sampler.Name}', "
        + $"which ends at {ExprText.Write(sampler.MaxMean)}");
}
