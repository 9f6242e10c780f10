using MathNet.Numerics;
using PoissonPlatform.Kernel.Statistics;

namespace PoissonPlatform.Studies.Inference;

/// <summary>The mean of independent values, with what is needed to judge it.</summary>
/// <param name="Mean">Their mean.</param>
/// <param name="Sd">Their sample standard deviation.</param>
/// <param name="Count">Their number.</param>
/// <param name="Reach">How far one value may lie from the mean.</param>
internal readonly record struct Estimate(double Mean, double Sd, long Count, double Reach)
{
    public double HalfWidth => Count < 2 ? 0 : StudentT.Critical95(Count - 1) * Sd / Math.Sqrt(Count);

    public Interval Ci95 => new(Mean - HalfWidth, Mean + HalfWidth);

    public static Estimate Of(OutputSummary output) =>
        new(output.Mean, output.Sd, output.Count, Math.Max(output.Max - output.Mean, output.Mean - output.Min));

    public static Estimate Of(IEnumerable<double> sample)
    {
        var values = sample.ToArray();
        var mean = values.Min() == values.Max() ? values[0] : values.Average();
        var squares = values.Sum(value => (value - mean) * (value - mean));
        return new(mean, Math.Sqrt(squares / Math.Max(values.Length - 1, 1)), values.Length,
            values.Max(value => Math.Abs(value - mean)));
    }

    /// <summary>
    /// The p-value of a true mean within <paramref name="allowance"/> of <paramref name="value"/>. As in Wilson's score test,
    /// the variance includes the rare values that it would take to close the gap, so skewed counts raise no false alarms.
    /// </summary>
    public double PValue(double value, double allowance = 0)
    {
        if (Mean == value || double.IsNaN(Mean - value) || Count < 2) return 1;
        if (double.IsInfinity(Mean - value)) return 0;
        var gap = Math.Abs(Mean - value) - allowance;
        if (gap <= 0) return 1;
        var unseen = Reach > 0 ? Reach : Math.Max(Math.Abs(Mean), 1);
        var square = Count * gap * gap / (Sd * Sd + gap * unseen);
        return SpecialFunctions.BetaRegularized((Count - 1) / 2.0, 0.5, (Count - 1) / (Count - 1 + square));
    }
}
