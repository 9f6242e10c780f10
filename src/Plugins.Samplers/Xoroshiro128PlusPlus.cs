using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Generators;

namespace PoissonPlatform.Plugins.Samplers;

/// <summary>Blackman and Vigna's xoroshiro128++, in which no statistical flaw is known.</summary>
public sealed class Xoroshiro128PlusPlus : IGenerator
{
    /// <inheritdoc/>
    public string Name => "xoroshiro128++";

    /// <inheritdoc/>
    public string Description => "Blackman and Vigna's generator with a stronger scrambler, at half as much work again";

    int IGenerator.RandomBits => 52;

    /// <inheritdoc/>
    public StreamState Start(ulong seed, ulong source, long replication) => Seeding.Start(seed, source, replication);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform(ref StreamState stream) => UniformsOf<PlusPlusEngine>.Next(ref stream);

    /// <inheritdoc/>
    public void Uniforms(ref StreamState stream, Span<double> uniforms) => UniformsOf<PlusPlusEngine>.Along(ref stream, uniforms);

    /// <inheritdoc/>
    public void Uniforms(Span<ulong> a, Span<ulong> b, Span<double> uniforms) =>
        UniformsOf<PlusPlusEngine>.Across(a, b, uniforms);
}
