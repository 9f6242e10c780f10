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

internal readonly struct GammaShape(double shape, double scale) : IShape
{
    public double Mean => shape * scale;

    public double Variance => shape * scale * scale;

    public int Phases => scale > 0 && shape == Math.Floor(shape) && shape <= int.MaxValue ? (int)shape : 0;

    /// <summary>Whether a draw is the sum of a few exponential times.</summary>
    public bool IsShortSum => Phases is > 0 and <= 4;

    public string? Refusal =>
        shape > 0 && double.IsFinite(shape * scale) ? null : "its shape or mean is past the range of numbers";

    public double Cdf(double x) => x < 0 ? 0 : scale == 0 ? 1 : IncompleteGamma.Lower(shape, x / scale);

    public double Survival(double x) => x < 0 ? 1 : scale == 0 ? 0 : IncompleteGamma.Upper(shape, x / scale);

    public double Quantile(double level) => scale == 0 ? 0 : scale * IncompleteGamma.Inverse(shape, level);

    public double Draw(RandomStream stream)
    {
        if (shape < 1) return scale * Squeeze(shape + 1, stream) * Math.Exp(-stream.Exponential() / shape);
        if (!IsShortSum) return scale * Squeeze(shape, stream);
        double sum = 0;
        for (var phase = 0; phase < shape; phase++) sum += stream.Exponential();
        return scale * sum;
    }

    /// <summary>What <see cref="Draw"/> gives for a short sum, from exponential times that are drawn in blocks.</summary>
    public void FillWithSums(RandomStream stream, Span<double> draws)
    {
        const int Block = 64;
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

    // Marsaglia and Tsang (2000), for a shape of 1 or more, with the polar method's normal values.
    private static double Squeeze(double shape, RandomStream stream)
    {
        var d = shape - 1.0 / 3;
        var c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double a = 2 * stream.Uniform() - 1, b = 2 * stream.Uniform() - 1, radius = a * a + b * b;
            if (radius is >= 1 or 0) continue;
            var x = a * Math.Sqrt(-2 * Math.Log(radius) / radius);
            var v = 1 + c * x;
            if (v <= 0) continue;
            v = v * v * v;
            var u = stream.Uniform();
            if (u < 1 - 0.0331 * x * x * x * x || Math.Log(u) < x * x / 2 - Elementary.Deviance(d, d * v)) return d * v;
        }
    }
}
