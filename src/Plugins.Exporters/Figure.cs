using System.Globalization;

namespace PoissonPlatform.Plugins.Exporters;

/// <summary>Numbers as a person reads them in a plot or a report.</summary>
internal static class Figure
{
    /// <summary>Counts in full, and other values to so many significant digits.</summary>
    public static string Of(double value, int digits = 4)
    {
        if (double.IsInfinity(value)) return value > 0 ? "∞" : "−∞";
        var size = Math.Abs(value);
        var plain = (size < 1e9 && size >= Math.Pow(10, digits - 1)) || (size < 1e9 && double.IsInteger(value));
        return Tidy((value + 0.0).ToString(plain ? "0" : $"G{digits}", CultureInfo.InvariantCulture));
    }

    /// <summary>Enough significant digits to show differences of the given size.</summary>
    public static int Digits(double value, double difference) =>
        Math.Log10(Math.Abs(value) / difference) is var decades && double.IsFinite(decades)
            ? Math.Clamp((int)decades + 2, 4, 15)
            : 4;

    public static string Percent(double share) => Of(100 * share) + "%";

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A true minus sign, and an exponent with no plus or padding.</summary>
    public static string Tidy(string number) =>
        number.Replace("E+0", "e").Replace("E-0", "e-").Replace("E+", "e").Replace('E', 'e').Replace('-', '−');
}
