using System.Globalization;

namespace PoissonPlatform.Kernel.Phrasing;

/// <summary>Numbers and lists as a sentence needs them, in the invariant culture.</summary>
internal static class Say
{
    /// <summary>A number to this many significant digits, with an exponent only where that is shorter.</summary>
    public static string Number(double value, int digits = 4)
    {
        if (value == 0) return "0";
        if (!double.IsFinite(value)) return value.ToString(CultureInfo.InvariantCulture);
        var magnitude = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        var format = magnitude < -4 || magnitude >= Math.Max(digits, 9)
            ? $"0.{new string('#', digits - 1)}e0"
            : $"0.{new string('#', Math.Max(0, digits - 1 - magnitude))}";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>An interval, such as "51.7 to 56.5", with enough digits to tell its ends apart.</summary>
    public static string Range(Interval interval)
    {
        var closeness = Math.Log10(Math.Max(Math.Abs(interval.Low), Math.Abs(interval.High)) / (interval.High - interval.Low));
        var digits = double.IsFinite(closeness) ? Math.Clamp((int)closeness + 2, 4, 12) : 4;
        return $"{Number(interval.Low, digits)} to {Number(interval.High, digits)}";
    }

    /// <summary>A share as a percentage.</summary>
    public static string Percent(double share, int digits = 3) => Number(100 * share, digits) + "%";

    /// <summary>A p-value. Below one in a million its digits mean nothing.</summary>
    public static string PValue(double p) => p < 1e-6 ? "< 1e-6" : Number(p, 2);

    /// <summary>A count with separators of thousands.</summary>
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A count with its noun, such as "1,200 states".</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Such as "a, b and c". Past <paramref name="most"/> items, the rest are counted.</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and", int most = 12)
    {
        var all = items.ToList();
        if (all.Count > most) all = [.. all.Take(most - 1), $"{Count(all.Count - most + 1)} more"];
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }
}
