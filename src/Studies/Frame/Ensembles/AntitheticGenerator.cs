namespace PoissonPlatform.Studies;

/// <summary>
/// Gives 1 - u wherever another generator gives u. It takes that one's name, and so its place in a set of plugins.
/// </summary>
internal sealed class AntitheticGenerator(IGenerator original) : IGenerator
{
    public string Name => original.Name;

    public string Description => $"The antithetic twin of {original.Name}.";

    public int RandomBits => original.RandomBits;

    public StreamState Start(ulong seed, ulong source, long replication) => original.Start(seed, source, replication);

    public double Uniform(ref StreamState stream) => 1 - original.Uniform(ref stream);

    public void Uniforms(ref StreamState stream, Span<double> uniforms)
    {
        original.Uniforms(ref stream, uniforms);
        Mirror(uniforms);
    }

    public void Uniforms(Span<ulong> a, Span<ulong> b, Span<double> uniforms)
    {
        original.Uniforms(a, b, uniforms);
        Mirror(uniforms);
    }

    private static void Mirror(Span<double> uniforms)
    {
        foreach (ref var uniform in uniforms) uniform = 1 - uniform;
    }
}
