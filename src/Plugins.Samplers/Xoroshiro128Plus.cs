using System.Runtime.CompilerServices;
using PoissonPlatform.Plugins.Samplers.Generators;

namespace PoissonPlatform.Plugins.Samplers;

/// <summary>The default generator: Blackman and Vigna's xoroshiro128+, of which it uses the top 52 bits.</summary>
public sealed class Xoroshiro128Plus : IGenerator
{
    /// <inheritdoc/>
    public string Name => "xoroshiro128+";

    /// <inheritdoc/>
    public string Description => "Blackman and Vigna's quickest generator of floating-point numbers";

    int IGenerator.RandomBits => 52;

    /// <inheritdoc/>
    public StreamState Start(ulong seed, ulong source, long replication) => Seeding.Start(seed, source, replication);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform(ref StreamState stream) => UniformsOf<PlusEngine>.Next(ref stream);

    /// <inheritdoc/>
    public void Uniforms(ref StreamState stream, Span<double> uniforms) => UniformsOf<PlusEngine>.Along(ref stream, uniforms);

    /// <inheritdoc/>
    public void Uniforms(Span<ulong> a, Span<ulong> b, Span<double> uniforms) => UniformsOf<PlusEngine>.Across(a, b, uniforms);
}
