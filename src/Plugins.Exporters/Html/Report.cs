using System.Globalization;
using PoissonPlatform.Charts;
using PoissonPlatform.Plugins.Exporters.Documents;
using PoissonPlatform.Plugins.Exporters.Plots;

namespace PoissonPlatform.Plugins.Exporters.Html;

/// <summary>The sections of a run's report.</summary>
internal sealed class Report(Markup html, RunResult result)
{
    private static readonly double[] Levels = [0.05, 0.5, 0.95];

    public void Write(IReadOnlyList<SamplePath> paths)
    {
        if (!result.Warnings.IsEmpty)
        {
            html.Literal("""<ul class="warnings" aria-label="Warnings">""");
            foreach (var warning in result.Warnings) html.Line($"<li>{warning}</li>");
            html.Literal("</ul>");
        }

        Table(
            "Outputs", ["Output", "Mean", "95% interval of the mean", "Deterministic", "Sd", "Min", "5%", "Median", "95%", "Max"],
            result.Outputs.Select(Row));
        Section(RunChart.Series(result, paths));
        if (result.Replications > 1) Section(RunChart.Outputs(result));
        if (result.Correlations is var (names, matrix))
            Table("Correlations", ["Output", .. names], names.Select((name, i) => matrix[i].Select(Correlation).Prepend(name)));
        var settings = ResultDocument.Settings(result.Settings).Select(entry => new[] { entry.Key, Setting(entry.Value) });
        Table("Settings", ["Setting", "Value"], settings.Where(row => row[1] != ""), style: "settings");
        if (result.Provenance is not { } origin) return;
        string[][] parts = [["Poisson", origin.Version], ["model", origin.ModelHash],
            .. origin.Plugins.Select(one => new[] { one.Name, one.Hash })];
        Table("Provenance", ["Part", "Version"], parts, style: "settings");
    }

    private static IEnumerable<string> Row(OutputSummary output)
    {
        var digits = Figure.Digits(output.Mean, output.Ci95.High - output.Ci95.Low);
        string Show(double? value) => value is { } known ? Figure.Of(known, digits) : "–";
        string At(double level) =>
            Show(output.Quantiles.Where(q => q.Level == level).Select(q => (double?)q.Value).FirstOrDefault());
        return
        [
            output.Name, Show(output.Mean), $"{Show(output.Ci95.Low)} to {Show(output.Ci95.High)}", Show(output.Deterministic),
            Figure.Of(output.Sd), Show(output.Min), .. Levels.Select(At), Show(output.Max),
        ];
    }

    private static string Correlation(double r) =>
        double.IsNaN(r) ? "–" : Figure.Tidy((Math.Round(r, 2) + 0.0).ToString("0.00", CultureInfo.InvariantCulture));

    private static string Setting(object? value) => value switch
    {
        Map map => string.Join(", ", map.Select(entry => $"{entry.Key} = {Setting(entry.Value)}")),
        object?[] items => string.Join(", ", items.Select(Setting)),
        bool flag => flag ? "yes" : "no",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    private void Section(Chart chart)
    {
        if (chart.Panels.IsEmpty) return;
        html.Line($"<h2>{chart.Title}</h2><p>{chart.Caption}</p>");
        Page.Panels(html, chart);
    }

    private void Table(
        string title, IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows, string style = "figures")
    {
        html.Line($"""<h2>{title}</h2><div class="wide"><table class="{style}"><thead><tr>""");
        foreach (var heading in headings) html.Line($"""<th scope="col">{heading}</th>""");
        html.Literal("</tr></thead><tbody>");
        foreach (var row in rows)
        {
            html.Line($"""<tr><th scope="row">{row.First()}</th>""");
            foreach (var cell in row.Skip(1)) html.Line($"<td>{cell}</td>");
            html.Literal("</tr>");
        }

        html.Literal("</tbody></table></div>");
    }
}
