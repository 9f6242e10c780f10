using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>gamma</c>.</summary>
public sealed class Gamma() : Family("gamma", "A skewed time, like Erlang's but of any shape.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("shape", Domain.Positive), new("mean", Domain.NotNegative), (k, mean, _) => new GammaShape(k, mean / k)),
        Form.Of(new("shape", Domain.Positive), new("scale", Domain.NotNegative), (k, scale, _) => new GammaShape(k, scale)),
        Form.Of(new("shape", Domain.Positive), new("rate", Domain.Positive), (k, rate, _) => new GammaShape(k, 1 / rate)),
        Form.Of(new("mean", Domain.Positive), new("sd", Domain.Positive),
            (m, sd, _) => new GammaShape(m / sd * (m / sd), sd / m * sd)),
    ];
}

[SkipLocalsInit]
internal readonly struct GammaShape(double shape, double scale) : IBatchShape
{
    private const int Block = 64;

    public double Mean => shape * scale;

    public double Variance => shape * scale * scale;

    public int Phases => scale > 0 && shape == Math.Floor(shape) && shape <= int.MaxValue ? (int)shape : 0;

    public string? Refusal =>
        shape > 0 && double.IsFinite(shape * scale) ? null : "its shape or mean is past the range of numbers";

    /// <summary>Whether a draw is the sum of a few exponential times.</summary>
    private bool IsShortSum => Phases is > 0 and <= 4;

    public double Cdf(double x) => x < 0 ? 0 : scale == 0 ? 1 : IncompleteGamma.Lower(shape, x / scale);

    public double Survival(double x) => x < 0 ? 1 : scale == 0 ? 0 : IncompleteGamma.Upper(shape, x / scale);

    public double Quantile(double level) => scale == 0 ? 0 : scale * IncompleteGamma.Inverse(shape, level);

    public double Draw(RandomStream stream)
    {
        if (shape < 1) return Lowered(new MarsagliaTsang(shape + 1, scale).Draw(stream), stream.Exponential());
        if (!IsShortSum) return new MarsagliaTsang(shape, scale).Draw(stream);
        double sum = 0;
        for (var phase = 0; phase < shape; phase++) sum += stream.Exponential();
        return scale * sum;
    }

    public void Fill(RandomStream stream, Span<double> draws)
    {
        if (shape < 1) foreach (ref var draw in draws) draw = Draw(stream);
        else if (IsShortSum) FillWithSums(stream, draws);
        else new MarsagliaTsang(shape, scale).Fill(stream, draws);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draws(ISampler sampler, StreamColumn streams, Span<double> draws)
    {
        Span<double> room = stackalloc double[Block];
        var (phases, method) = (IsShortSum ? Phases : 0, new MarsagliaTsang(shape < 1 ? shape + 1 : shape, scale));
        for (var first = 0; first < draws.Length; first += Block)
        {
            var part = draws[first..Math.Min(first + Block, draws.Length)];
            var column = streams.Slice(first, part.Length);
            var times = room[..part.Length];
            if (phases > 0)
            {
                sampler.Exponentials(column, part);
                for (var phase = 1; phase < phases; phase++)
                {
                    sampler.Exponentials(column, times);
                    for (var i = 0; i < part.Length; i++) part[i] += times[i];
                }

                Transforms.Linear(part, 0, scale);
                continue;
            }

            method.Draws(sampler, column, part, times);
            if (shape >= 1) continue;
            sampler.Exponentials(column, times);
            for (var i = 0; i < part.Length; i++) part[i] = Lowered(part[i], times[i]);
        }
    }

    /// <summary>A draw of this shape, from one whose shape is greater by 1 and an exponential time.</summary>
    private double Lowered(double draw, double time) => draw * Math.Exp(-time / shape);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillWithSums(RandomStream stream, Span<double> draws)
    {
        var phases = Phases;
        Span<double> times = stackalloc double[Block * phases];
        for (var first = 0; first < draws.Length; first += Block)
        {
            var part = draws[first..Math.Min(first + Block, draws.Length)];
            stream.Exponentials(times[..(part.Length * phases)]);
            for (var i = 0; i < part.Length; i++)
            {
                double sum = 0;
                foreach (var time in times.Slice(i * phases, phases)) sum += time;
                part[i] = scale * sum;
            }
        }
    }
}
