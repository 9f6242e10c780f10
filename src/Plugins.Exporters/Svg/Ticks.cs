using System.Globalization;

namespace PoissonPlatform.Plugins.Exporters.Svg;

/// <summary>The labelled values of an axis, and a note for its label if they are counted from an offset.</summary>
internal sealed record Ticks(ImmutableArray<(double Value, string Label)> Items, string Note = "")
{
    /// <summary>At most about <paramref name="most"/> round values.</summary>
    public static Ticks Along(Scale scale, int most)
    {
        if (scale.Axis.Categories is { IsEmpty: false } names) return new([.. names.Select((name, i) => ((double)i, name))]);
        if (!scale.Axis.Logarithmic) return Linear(scale.Low, scale.High, most, scale.Axis.Whole);
        return scale.High - scale.Low < 1
            ? Linear(Math.Pow(10, scale.Low), Math.Pow(10, scale.High), most)
            : Decades(scale, most);
    }

    private static Ticks Linear(double low, double high, int most, bool whole = false)
    {
        var power = (int)Math.Floor(Math.Log10((high - low) / most));
        var digit = ((int[])[1, 2, 5]).FirstOrDefault(each => Value(each, power) * most >= high - low);
        if (digit == 0) (digit, power) = (1, power + 1);
        if (whole && power < 0) (digit, power) = (1, 0);
        var step = Value(digit, power);
        var (first, last) = ((long)Math.Ceiling(low / step - 1e-9), (long)Math.Floor(high / step + 1e-9));
        List<long> multiples = [.. Enumerable.Range(0, (int)(last - first + 1)).Select(i => (first + i) * digit)];

        // Labels of many digits that differ only in the last are counted from the roundest of them.
        var largest = Math.Max(Math.Abs(first), Math.Abs(last)) * digit;
        var origin = largest < 1_000_000 ? 0 : multiples.MinBy(multiple => Text(multiple, 0, scientific: true).Length);
        var size = multiples.Select(multiple => Math.Abs(Value(multiple - origin, power))).DefaultIfEmpty().Max();
        return new(
            [.. multiples.Select(multiple => (Value(multiple, power), Text(multiple - origin, power, IsExtreme(size))))],
            origin == 0
                ? ""
                : $" {(origin > 0 ? '−' : '+')} {Text(Math.Abs(origin), power, IsExtreme(Value(Math.Abs(origin), power)))}");
    }

    private static Ticks Decades(Scale scale, int most)
    {
        var span = scale.High - scale.Low;
        var stride = (int)Math.Ceiling(span / most);
        int[] digits = 3 * span <= most + 1 || span < 2 ? [1, 2, 5] : [1];
        var scientific = scale.High >= 6 || scale.Low <= -5;
        return new(
        [
            .. from power in Enumerable.Range((int)Math.Floor(scale.Low), (int)span + 2)
               where power % stride == 0
               from digit in digits
               where scale.Share(Value(digit, power)) is >= -1e-9 and <= 1 + 1e-9
               select (Value(digit, power), Text(digit, power, scientific)),
        ]);
    }

    private static bool IsExtreme(double size) => size is >= 1e6 or < 1e-3;

    private static double Value(long digits, int power) =>
        double.Parse(string.Create(CultureInfo.InvariantCulture, $"{digits}e{power}"), CultureInfo.InvariantCulture);

    private static string Text(long digits, int power, bool scientific) => digits == 0 ? "0" : Figure.Tidy(Value(digits, power)
        .ToString(scientific ? "0.##############e0" : "0.####################", CultureInfo.InvariantCulture));
}
