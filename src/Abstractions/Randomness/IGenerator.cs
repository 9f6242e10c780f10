namespace PoissonPlatform;

/// <summary>One random stream: the generator's 128 bits, and a number that the sampler may keep between draws.</summary>
/// <param name="A">The generator's first word.</param>
/// <param name="B">The generator's second word.</param>
public record struct StreamState(ulong A, ulong B)
{
    /// <summary>The sampler's own number. It is 0 when a replication starts.</summary>
    public double Memory { get; set; }
}

/// <summary>
/// A source of uniform numbers, strictly between 0 and 1, in any number of independent streams.
/// A stream gives the same sequence through each of the three ways to read it.
/// </summary>
public interface IGenerator : IPlugin
{
    /// <summary>
    /// How many leading binary digits of each number are as good as independent coin tosses, or 0 if it makes no promise.
    /// A caller that needs few digits for a draw may then take several draws from one number.
    /// </summary>
    int RandomBits => 0;

    /// <summary>The stream of one source of randomness in one replication.</summary>
    /// <param name="seed">The run's seed.</param>
    /// <param name="source">A hash of the source's name.</param>
    /// <param name="replication">The replication's number.</param>
    StreamState Start(ulong seed, ulong source, long replication);

    /// <summary>The next number of one stream.</summary>
    double Uniform(ref StreamState stream);

    /// <summary>The next numbers of one stream.</summary>
    void Uniforms(ref StreamState stream, Span<double> uniforms)
    {
        foreach (ref var uniform in uniforms) uniform = Uniform(ref stream);
    }

    /// <summary>
    /// The next number of each of a column of streams, whose words are in <paramref name="a"/> and <paramref name="b"/>.
    /// </summary>
    void Uniforms(Span<ulong> a, Span<ulong> b, Span<double> uniforms)
    {
        for (var i = 0; i < uniforms.Length; i++)
        {
            var stream = new StreamState(a[i], b[i]);
            uniforms[i] = Uniform(ref stream);
            (a[i], b[i]) = (stream.A, stream.B);
        }
    }
}
