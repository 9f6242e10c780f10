using System.Text.RegularExpressions;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>The times of a sheet's rows on the model's clock, and the periods that its counts cover.</summary>
internal sealed partial class TimeColumn
{
    private const double Slack = 1e-6;
    private readonly IReadOnlyList<Cell> cells;
    private readonly FitOptions options;
    private readonly double start;

    public TimeColumn(Sheet sheet, int column, IReadOnlyList<Cell> cells, FitOptions options, double start, bool hasCounts)
    {
        (this.cells, this.options, this.start) = (cells, options, start);
        if (cells.FirstOrDefault(cell => cell.IsMissing) is { } missing) throw new ModelException(
            "This row has no time.", missing.Place);
        var heading = sheet.Header[column].Text;
        var dates = AsDates(sheet, heading);
        var origin = dates is null ? default : options.Origin is null ? dates.Min() : dates[^1];
        var zero = options.Origin is null ? start : dates is null ? NumericOrigin() : 0;
        Times = [.. cells.Select((cell, i) =>
            dates is null ? sheet.Number(cell) - zero + start : start + Dates.Between(origin, dates[i], options.Unit))];
        Order = [.. Enumerable.Range(0, cells.Count).OrderBy(i => Times[i])];
        foreach (var (earlier, later) in Order.Zip(Order.Skip(1)).Where(pair => Times[pair.First] == Times[pair.Second]))
            throw new ModelException(
                $"The time '{cells[later].Text}' is also on line {cells[earlier].Place.Line}.", cells[later].Place);

        var floats = dates is not null && options.Origin is null;
        if (hasCounts && !options.Uneven) Period = options.Period ?? InferPeriod(floats);
        var lead = floats && hasCounts ? Period
            ?? throw new ModelException("With --uneven and dates, give --origin: the first count begins there.") : 0;
        Times = [.. Times.Select(time => time + lead)];
        if (Times[Order[0]] < start)
            throw new ModelException($"The time '{cells[Order[0]].Text}' is before the model starts. Give an earlier "
                + "--origin.", cells[Order[0]].Place);
        Reading = $"Times are from the column '{heading}'"
            + (dates is null ? "" : $", in {options.Unit.ToString().ToLowerInvariant()}s, and {Dates.Show(origin)} is time "
            + $"{Say.Number(start + lead)}")
            + (Period is { } period ? $". Each count covers a period of {Say.Number(period)}, up to its time." : ".");
    }

    public double[] Times { get; }

    /// <summary>The rows from the earliest to the latest.</summary>
    public int[] Order { get; }

    public double? Period { get; }

    /// <summary>How the column was read, for the user to check.</summary>
    public string Reading { get; }

    public static int Find(Sheet sheet, FitOptions options, ImmutableArray<Measure> measures)
    {
        if (options.Time is { } asked) return sheet.Column(asked);
        var free = sheet.Header.Index().Where(c => c.Item.Text != "" && measures.All(measure => measure.Column != c.Index))
            .ToList();
        return free.Count == 0
            ? throw new ModelException(
                "The data have no column of times. Add one, or name it with --time.", sheet.Header[0].Place)
            : free.FirstOrDefault(c => SaysTime().IsMatch(c.Item.Text), free[0]).Index;
    }

    /// <summary>When the count in the nth earliest row begins.</summary>
    public double From(int nth)
    {
        var (cell, time, before) = (cells[Order[nth]], Times[Order[nth]], nth == 0 ? start : Times[Order[nth - 1]]);
        var from = time - Period ?? before;
        if (from < time && from >= before - Slack * (time - from)) return from - before < Slack * (time - from) ? before : from;
        throw new ModelException(nth == 0
            ? $"The count at '{cell.Text}' covers time before the model starts. Give an earlier --origin, or a shorter --period."
            : $"The count at '{cell.Text}' overlaps the row before, since the period is {Say.Number(Period!.Value)}.",
                cell.Place);
    }

    private double NumericOrigin()
    {
        try
        {
            return Typed.Finite(options.Origin!);
        }
        catch (FormatException)
        {
            throw new ModelException(
                $"--origin: the times are numbers, so '{options.Origin}' must be one too. For dates, give --time COLUMN.");
        }
    }

    // The origin, if there is one, comes last. A spreadsheet may have saved its dates as days from 30 December 1899.
    private DateTime[]? AsDates(Sheet sheet, string heading)
    {
        Cell[] origin = options.Origin is null ? [] : [new(options.Origin, new("--origin", 1, 1))];
        if (2 * cells.Count(cell => cell.IsNumber) <= cells.Count
            || cells.All(cell => cell.Text.Length == 8 && Dates.IsDate(cell.Text)))
            return Dates.Read([.. cells, .. origin], options.DateOrder);
        return heading.Contains("date", StringComparison.OrdinalIgnoreCase)
            && cells.All(cell => sheet.Number(cell) is > 10_000 and < 100_000)
            ? [.. cells.Select(cell => DateTime.FromOADate(sheet.Number(cell))), .. Dates.Read(origin, options.DateOrder)]
            : null;
    }

    // The shortest time between rows, so that a missing row is a gap and not a longer period.
    private double InferPeriod(bool floats)
    {
        var gaps = Order.Skip(1).Zip(Order, (later, earlier) => Times[later] - Times[earlier]).ToList();
        var lead = floats ? 0 : Times[Order[0]] - start;
        var period = gaps.Count < 2 && lead > 0 ? gaps.Append(lead).Min() : gaps.DefaultIfEmpty().Min();
        return period > 0 && gaps.TrueForAll(gap => Math.Abs(gap / period - Math.Round(gap / period)) < Slack) ? period
            : throw new ModelException(
            "The rows do not show what period a count covers. Give --period, or --uneven if each covers all the time since the "
                + "row before, or --unit month for monthly dates.", cells[Order[0]].Place);
    }

    [GeneratedRegex(@"^(t|(time|date|day|week|month|year|hour|minute)s?)($|[^\p{L}])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    public static partial Regex SaysTime();
}
