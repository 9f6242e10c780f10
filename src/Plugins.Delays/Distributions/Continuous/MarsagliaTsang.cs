using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>Gamma draws for a shape of 1 or more, by Marsaglia and Tsang (2000). An attempt takes two uniforms.</summary>
[SkipLocalsInit]
internal readonly struct MarsagliaTsang(double shape, double scale)
{
    private const int Block = 64;

    private readonly double d = shape - 1.0 / 3, c = 1 / Math.Sqrt(9 * (shape - 1.0 / 3));

    public double Draw(RandomStream stream)
    {
        while (true)
        {
            if (TryAccept(Transforms.Normal(stream.Uniform(), 0, 1), stream.Uniform(), out var draw)) return draw;
        }
    }

    /// <summary>It makes no more attempts at once than draws are wanted, so it ends where single draws would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(RandomStream stream, Span<double> draws)
    {
        Span<double> uniforms = stackalloc double[2 * Block], normals = stackalloc double[Block];
        for (var filled = 0; filled < draws.Length;)
        {
            var attempts = Math.Min(Block, draws.Length - filled);
            stream.Uniforms(uniforms[..(2 * attempts)]);
            for (var i = 0; i < attempts; i++) normals[i] = uniforms[2 * i];
            Transforms.Normal(normals[..attempts], 0, 1);
            for (var i = 0; i < attempts; i++)
            {
                if (TryAccept(normals[i], uniforms[2 * i + 1], out var draw)) draws[filled++] = draw;
            }
        }
    }

    /// <summary>The lanes make their first attempt together, and the few that fail go on alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draws(ISampler sampler, StreamColumn streams, Span<double> draws, Span<double> uniforms)
    {
        streams.Uniforms(draws);
        streams.Uniforms(uniforms);
        Transforms.Normal(draws, 0, 1);
        for (var lane = 0; lane < draws.Length; lane++)
        {
            if (TryAccept(draws[lane], uniforms[lane], out draws[lane])) continue;
            var stream = streams[lane];
            draws[lane] = Draw(new(streams.Generator, sampler, ref stream));
            streams[lane] = stream;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryAccept(double x, double u, out double draw)
    {
        double v = 1 + c * x, square = x * x, cube = d * (v * v * v);
        draw = scale * cube;
        return v > 0 && (u < 1 - 0.0331 * square * square || Math.Log(u) < square / 2 - Elementary.Deviance(d, cube));
    }
}
