using PoissonPlatform.Charts;

namespace PoissonPlatform.Plugins.Exporters.Svg;

/// <summary>The range that an axis shows, and where values fall along it.</summary>
internal sealed record Scale(Axis Axis, double Low, double High)
{
    private const double Largest = 1e270, Smallest = 1e-270;

    /// <summary>The range that covers these values, with a margin as a share of it. A margin never crosses zero.</summary>
    public static Scale Covering(Axis axis, IEnumerable<double> values, double margin)
    {
        if (!axis.Categories.IsEmpty) return new(axis with { Logarithmic = false }, -0.5, axis.Categories.Length - 0.5);

        var frame = new Scale(axis, 0, 1);
        double? Usable(double? value) =>
            value is { } x && double.IsFinite(x) && double.IsFinite(frame.Warp(x)) ? frame.Warp(x) : null;
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            if (Usable(value) is { } x) (least, most) = (Math.Min(least, x), Math.Max(most, x));
        }

        if (least > most) (least, most) = (0, 1);
        var (min, max) = (Usable(axis.Min), Usable(axis.Max));
        var room = margin * ((max ?? most) - (min ?? least));
        var low = min ?? (least >= 0 && !axis.Logarithmic ? Math.Max(0, least - room) : least - room);
        var high = max ?? most + room;
        if (high - low > Math.Max(Smallest, 1e-14 * Math.Abs(low)) * (axis.Logarithmic ? 1e3 : 1)) return new(axis, low, high);

        var (middle, reach) = (min ?? max ?? low, axis.Logarithmic ? 0.5 : Math.Abs(min ?? max ?? low) / 10);
        if (reach < Smallest) reach = 1;
        return new(axis, min ?? middle - reach, min is null && max is not null ? middle : middle + reach);
    }

    /// <summary>
    /// The share of the axis below a value. Values far outside are drawn in, to keep coordinates in a renderer's range.
    /// </summary>
    public double Share(double value) => Math.Clamp((Warp(value) - Low) / (High - Low), -100, 100);

    public bool Shows(double value) => double.IsFinite(value) && (!Axis.Logarithmic || value > 0);

    private double Warp(double value) =>
        !Axis.Logarithmic ? Math.Clamp(value, -Largest, Largest)
        : value <= 0 ? double.NegativeInfinity
        : Math.Log10(Math.Clamp(value, Smallest, Largest));
}
