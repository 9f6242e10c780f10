using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Terminal;

/// <summary>One output's distribution as a few horizontal bars.</summary>
internal static class HistogramView
{
    private const int MostBars = 12;
    private const int LongestBar = 40;
    private const string Eighths = "▏▎▍▌▋▊▉";

    public static void Write(OutputSummary output, Page page)
    {
        var bins = output.Histogram.Chunk((output.Histogram.Length + MostBars - 1) / MostBars)
            .Select(group => new Bin(group[0].Low, group[^1].High, group.Sum(bin => bin.Count))).ToList();
        var digits = (int)Math.Clamp(
            Math.Log10(Math.Max(Math.Abs(bins[0].Low), Math.Abs(bins[^1].High)) / (bins[0].High - bins[0].Low)) + 3, 4, 15);
        var whole = double.IsInteger(output.Min) && double.IsInteger(output.Max)
            && output.Quantiles.All(quantile => double.IsInteger(quantile.Value))
            && bins[0].High - bins[0].Low >= 1;
        var ranges = new Column("", bins.Select(bin => whole
            ? WholeRange(bin, digits)
            : $"{Say.Number(bin.Low, digits)} to {Say.Number(bin.High, digits)}"));
        var shares = new Column("", bins.Select(bin => Share(bin.Count, output.Count)));
        var room = Math.Clamp(page.Width - Page.WidthOf([ranges, shares]) - 3, 5, LongestBar);
        var tallest = Math.Max(1, bins.Max(bin => bin.Count));

        page.Line();
        page.Line($"Distribution of {output.Name}");
        page.Table(ranges, shares,
            new("", bins.Select(bin => Bar((int)Math.Ceiling(8.0 * room * bin.Count / tallest)))) { Left = true });
    }

    private static string WholeRange(Bin bin, int digits)
    {
        var (first, last) = (Math.Ceiling(bin.Low), Math.Ceiling(bin.High) - 1);
        return first >= last ? Say.Number(first, digits) : $"{Say.Number(first, digits)} to {Say.Number(last, digits)}";
    }

    private static string Share(long count, long of) =>
        count == 0 ? "0%" : 100.0 * count / of is >= 0.05 and var share ? $"{share:0.0}%" : "<0.1%";

    private static string Bar(int eighths) => new string('█', eighths / 8) + (eighths % 8 == 0 ? "" : Eighths[eighths % 8 - 1]);
}
