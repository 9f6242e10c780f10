using System.Globalization;
using System.Text.RegularExpressions;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>
/// Reads a column of dates in ordinary spellings. The whole column settles the order of day and month, or it is refused.
/// </summary>
internal static partial class Dates
{
    private const double DaysInMonth = 365.25 / 12;

    public static DateTime[] Read(IReadOnlyList<Cell> cells, DateOrder? given)
    {
        var readings = (given is { } order ? [order] : Enum.GetValues<DateOrder>())
            .Select(each => cells.Select(cell => Parse(cell.Text, each, given is not null)).ToArray()).ToList();
        var whole = readings.FindAll(reading => Array.TrueForAll(reading, date => date is not null));
        if (whole.Count == 0)
        {
            var bad = cells[Array.IndexOf(readings.MaxBy(reading => reading.Count(date => date is not null))!, null)];
            throw new ModelException($"'{bad.Text}' is not a time, or a date spelt like the others. A date such as 2024-01-31 "
                + $"always works.", bad.Place);
        }

        foreach (var (cell, one, other) in whole.Skip(1).SelectMany(reading => cells.Zip(whole[0], reading)))
        {
            if (one == other) continue;
            throw new ModelException(
                $"The date '{cell.Text}' is ambiguous: it could be {Show(one!.Value)} or {Show(other!.Value)}, and no other "
                    + $"date settles it. "
                + "Give --date-order dmy, mdy or ymd.", cell.Place);
        }

        return [.. whole[0].Select(date => date!.Value)];
    }

    /// <summary>Whether a text is a date however its numbers are ordered, such as 20240131.</summary>
    public static bool IsDate(string text) => Parse(text, DateOrder.Ymd, isAsked: false) is not null;

    public static string Show(DateTime date) =>
        date.ToString(date.TimeOfDay == TimeSpan.Zero ? "d MMMM yyyy" : "d MMMM yyyy HH:mm", CultureInfo.InvariantCulture);

    /// <summary>
    /// The time from one date to another. From a day to the same day of another month, or end to end, is whole months.
    /// </summary>
    public static double Between(DateTime from, DateTime to, CalendarUnit unit)
    {
        static bool EndsMonth(DateTime date) => date.Day == DateTime.DaysInMonth(date.Year, date.Month);
        var days = (EndsMonth(from) && EndsMonth(to) ? 0 : to.Day - from.Day) + (to.TimeOfDay - from.TimeOfDay).TotalDays;
        var months = 12 * (to.Year - from.Year) + to.Month - from.Month + days / DaysInMonth;
        return unit switch
        {
            CalendarUnit.Minute => (to - from).TotalMinutes,
            CalendarUnit.Hour => (to - from).TotalHours,
            CalendarUnit.Day => (to - from).TotalDays,
            CalendarUnit.Week => (to - from).TotalDays / 7,
            CalendarUnit.Month => months,
            _ => months / 12,
        };
    }

    private static DateTime? Parse(string text, DateOrder order, bool isAsked)
    {
        if (text.Length > 80) return null;

        // The full-width forms of East Asian keyboards.
        text = string.Concat(text.Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFF01 + '!') : c));
        var clock = Clock().Match(text);
        try
        {
            return Day(clock.Success ? text[..clock.Index] : text, order, isAsked)
                + (clock.Success ? TimeOfDay(clock) : TimeSpan.Zero);
        }
        catch (ArgumentOutOfRangeException)
        {
            return null;
        }
    }

    private static TimeSpan TimeOfDay(Match clock)
    {
        int Part(string name) => clock.Groups[name].Success ? Whole(clock.Groups[name].Value) : 0;
        var hour = clock.Groups["half"].Value.ToUpperInvariant() switch
        {
            "A" => Part("h") % 12,
            "P" => Part("h") % 12 + 12,
            _ => Part("h")
        };
        var zone = new TimeSpan(Part("zh"), Part("zm"), 0) * (clock.Groups["sign"].Value == "-" ? -1 : 1);
        return new TimeOnly(hour, Part("m"), Part("s")).ToTimeSpan() - zone;
    }

    private static DateTime? Day(string text, DateOrder order, bool isAsked)
    {
        if (Week().Match(text) is { Success: true } week)
            return ISOWeek.ToDateTime(Whole(week.Groups[1].Value), Whole(week.Groups[2].Value), DayOfWeek.Sunday);

        var names = DateTimeFormatInfo.InvariantInfo;
        static int Find(string[] among, string word) =>
            word.Length < 3 ? -1 : Array.FindIndex(among, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
        var words = Words().Matches(text).Select(word => word.Value)
            .Where(word => word.ToLowerInvariant() is not ("st" or "nd" or "rd" or "th" or "of" or "年" or "月" or "日")
                && Find(names.DayNames, word) < 0)
            .ToArray();
        var numbers = Digits().Matches(text).Select(number => number.Value).ToArray();
        if (words is [var name] && Find(names.MonthNames, name) + 1 is > 0 and var month)
        {
            return numbers switch
            {
                [{ Length: 4 } year] => Make(year, month, "1"),
                [{ Length: 4 } year, var day] => Make(year, month, day),
                [var year, { Length: <= 2 } day] when isAsked && order == DateOrder.Ymd => Make(year, month, day),
                [var day, var year] => Make(year, month, day),
                _ => null,
            };
        }

        return words.Length > 0 ? null : numbers switch
        {
            [{ Length: 8 } packed] when packed == text.Trim() => Make(packed[..4], Whole(packed[4..6]), packed[6..]),
            [{ Length: 4 } year, { Length: <= 2 } m] when !text.Contains('.') && !text.Contains(',') => Make(year, Whole(m), "1"),
            [{ Length: <= 2 } m, { Length: 4 } year] when text.Contains('/') => Make(year, Whole(m), "1"),
            [{ Length: 4 } year, { Length: <= 2 } m, var day] => Make(year, Whole(m), day),
            [var day, { Length: <= 2 } m, var year] when order == DateOrder.Dmy => Make(year, Whole(m), day),
            [{ Length: <= 2 } m, var day, var year] when order == DateOrder.Mdy => Make(year, Whole(m), day),
            [var year, { Length: <= 2 } m, var day] when order == DateOrder.Ymd && (isAsked || text.Contains('-')) =>
                Make(year, Whole(m), day),
            _ => null,
        };
    }

    // Two-digit years run from 1969 to 2068, as in POSIX.
    private static DateTime? Make(string year, int month, string day) => day.Length > 2 || year.Length is not (2 or 4) ? null
        : new DateTime(Whole(year) + (year.Length == 4 ? 0 : Whole(year) < 69 ? 2000 : 1900), month, Whole(day));

    private static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex("""
        [T\s,]+(?<h>[0-9]{1,2}):(?<m>[0-9]{2})(:(?<s>[0-9]{2})(\.[0-9]+)?)?\s*((?<half>[AP])\.?M\.?)?
        \s*(Z|UTC|GMT|(?<sign>[+-])(?<zh>[0-9]{2})(:?(?<zm>[0-9]{2}))?)?$
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Clock();

    [GeneratedRegex("^([0-9]{4})[- ]?[Ww]([0-9]{1,2})$")]
    private static partial Regex Week();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Words();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
