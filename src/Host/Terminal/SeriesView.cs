using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Terminal;

/// <summary>Series as a table with a row for each time, cut down to what a screen holds.</summary>
/// <param name="Series">The series.</param>
/// <param name="IsCertain">Whether nothing was random.</param>
/// <param name="Whole">Whether to leave nothing out.</param>
internal sealed record SeriesView(Series Series, bool IsCertain, bool Whole)
{
    private const int MostRows = 101;

    public void WriteTo(Page page)
    {
        var count = Series.Time.Length;
        var stride = Whole ? 1 : Math.Max(1, (count + MostRows - 3) / (MostRows - 1));
        var rows = Enumerable.Range(0, count).Where(row => row % stride == 0 || row == count - 1).ToList();
        Column Of(string heading, ImmutableArray<double> values, int digits, int dispensable = 0) =>
            new(heading, rows.Select(row => Say.Number(values[row], digits))) { Dispensable = dispensable };

        List<Column> columns = [Of("time", Series.Time, 10)];
        var (tracks, width) = (0, columns[0].Width);
        foreach (var track in Series.Tracks)
        {
            var mean = Of(Plain.Shorten(Plain.Text(track.Name), page.Width / 4), track.Mean, IsCertain ? 7 : 4);
            width += mean.Width + 2;
            if (!Whole && tracks > 0 && width > page.Width) break;
            tracks++;
            columns.Add(mean);
            if (IsCertain) continue;
            columns.Add(Of("sd", track.Sd, 3, dispensable: 1));
            if (track.Deterministic.Length > 0) columns.Add(Of("det.", track.Deterministic, 4, dispensable: 2));
        }

        page.Line();
        page.Line(IsCertain ? "Series" : "Series of means");
        page.Table(columns);
        if (rows.Count < count || tracks < Series.Tracks.Length)
            page.Line(
                $"… {rows.Count:N0} of {Say.Count(count, "time")}, "
                + $"{tracks:N0} of {Say.Count(Series.Tracks.Length, "name")}. Use --show all or --out FILE.");
    }
}
