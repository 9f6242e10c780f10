namespace PoissonPlatform.Examples;

public sealed class SplitMixGenerator : IGenerator
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    public string Name => "splitmix64";

    public string Description => "A counter, scrambled.";

    public StreamState Start(ulong seed, ulong source, long replication) =>
        new(Mix(Mix(Mix(seed + Golden) + source) + (ulong)replication), 0);

    public double Uniform(ref StreamState stream) => ((Mix(stream.A += Golden) >> 12) + 0.5) / (1L << 52);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
