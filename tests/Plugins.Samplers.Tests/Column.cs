namespace PoissonPlatform.Plugins.Samplers.Tests;

/// <summary>Streams for a test to draw from.</summary>
internal sealed class Column
{
    private readonly IGenerator generator;
    private readonly ulong[] a, b;
    private readonly double[] memory;

    public Column(int length, ulong seed = 1) : this(new Xoroshiro128Plus(), length)
    {
        for (var lane = 0; lane < length; lane++) (a[lane], b[lane]) = generator.Start(seed, 0, lane);
    }

    /// <summary>Streams that each repeat one chosen number.</summary>
    public Column(double[] uniforms) : this(new Repeater(), uniforms.Length) =>
        a = [.. uniforms.Select(BitConverter.DoubleToUInt64Bits)];

    private Column(IGenerator generator, int length) =>
        (this.generator, a, b, memory) = (generator, new ulong[length], new ulong[length], new double[length]);

    public delegate double Draw(IGenerator generator, ref StreamState stream, int lane);

    public StreamColumn Streams => new(generator, a, b, memory);

    public IEnumerable<(ulong, ulong)> States => a.Zip(b);

    /// <summary>A mean and trials from anywhere in the range, with edges and switches of algorithm made common.</summary>
    public static (double Mean, double Trials) AnyLaw(Random random)
    {
        var mean = random.Next(8) switch
        {
            0 => 0,
            1 => random.Next(40) / 2.0,
            2 or 3 => 40 * random.NextDouble(),
            4 => Math.Pow(10, -20 * random.NextDouble()),
            5 or 6 => Math.Pow(10, 8 * random.NextDouble()),
            _ => Math.Pow(10, 15 * random.NextDouble()),
        };
        var trials = random.Next(6) switch
        {
            0 or 1 => double.PositiveInfinity,
            2 => Math.Ceiling(mean) + random.Next(20),
            3 => Math.Ceiling(2 * mean),
            4 => Math.Ceiling(mean / (1 - random.NextDouble())),
            _ => Math.Ceiling(mean * Math.Pow(10, 16 * random.NextDouble())),
        };
        return (mean, double.IsFinite(trials) ? Math.Min(trials, 1L << 53) : trials);
    }

    /// <summary>One draw from each stream, one at a time.</summary>
    public double[] Each(Draw draw)
    {
        var results = new double[a.Length];
        var streams = Streams;
        for (var lane = 0; lane < results.Length; lane++)
        {
            var stream = streams[lane];
            results[lane] = draw(generator, ref stream, lane);
            streams[lane] = stream;
        }

        return results;
    }

    private sealed class Repeater : IGenerator
    {
        public string Name => "repeater";

        public string Description => "Repeats the number in a stream's first word";

        public StreamState Start(ulong seed, ulong source, long replication) => throw new NotSupportedException();

        public double Uniform(ref StreamState stream) => BitConverter.UInt64BitsToDouble(stream.A);
    }
}
