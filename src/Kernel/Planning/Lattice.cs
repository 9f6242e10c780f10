using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Planning;

/// <summary>
/// The times <c>start + k * step</c>, never a running sum. Where both are short decimals, each time is the double nearest
/// to its decimal, so three steps of 0.1 give the same number as typing 0.3.
/// </summary>
internal readonly struct Lattice
{
    private readonly double first;
    private readonly double spacing;
    private readonly double scale;

    public Lattice(double start, double step)
    {
        (first, spacing, scale) = (start, step, 1);
        for (var power = 1.0; power <= 1e9; power *= 10)
        {
            var (a, b) = (Math.Round(start * power), Math.Round(step * power));
            if (a / power != start || b / power != step || Math.Abs(a) > 1e14) continue;
            (first, spacing, scale) = (a, b, power);
            break;
        }
    }

    public double this[double k] => k == 0 ? first / scale : (first + k * spacing) / scale;

    /// <summary>The same times, for point numbers on a tape.</summary>
    public Wire At(Wire k) => (k * spacing + first) / scale;

    /// <summary>The number of the last point that is due by <paramref name="time"/>. It is negative before the start.</summary>
    public double LastBy(double time)
    {
        var k = Math.Floor((time * scale - first) / spacing);
        return this[k + 1] <= Instant.Latest(time) ? k + 1 : this[k] > Instant.Latest(time) ? k - 1 : k;
    }

    /// <summary>The number of the first point that is not before <paramref name="time"/>.</summary>
    public double FirstFrom(double time) => LastBy(time) is var k && Instant.Latest(this[k]) >= time ? k : k + 1;
}
