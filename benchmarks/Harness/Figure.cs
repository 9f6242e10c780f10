using System.Globalization;

namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>How numbers are written in the tables.</summary>
internal static class Figure
{
    /// <summary>Marks a failed check. It also makes the exit code 1.</summary>
    public const string Disagree = "DISAGREE";

    /// <summary>At least so many significant digits, with no exponent.</summary>
    public static string Digits(double value, int digits = 3)
    {
        var magnitude = value == 0 || !double.IsFinite(value) ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(value)));
        return value.ToString($"N{Math.Max(0, digits - 1 - magnitude)}", CultureInfo.InvariantCulture);
    }

    public static string Time(double seconds) => seconds switch
    {
        < 1e-6 => $"{Digits(seconds * 1e9)} ns",
        < 1e-3 => $"{Digits(seconds * 1e6)} µs",
        < 1 => $"{Digits(seconds * 1e3)} ms",
        _ => $"{Digits(seconds)} s",
    };

    public static string Verdict(double target, bool met) => $"{target}: {(met ? "met" : "missed")}";

    /// <summary>Two means, which agree if they are within four standard errors. The deviation of ours serves for both.</summary>
    public static string Means(Timing theirs, Timing ours)
    {
        var error = ours.Sd * Math.Sqrt(1.0 / theirs.Replications + 1.0 / ours.Replications);
        var agree = Math.Abs(theirs.Mean - ours.Mean) <= 4 * error;
        return $"{Digits(theirs.Mean, 4)} and {Digits(ours.Mean, 4)} {(agree ? "agree" : Disagree)}";
    }
}
