using System.Text.Json.Nodes;
using PoissonPlatform.Plugins.Exporters.Json;

namespace PoissonPlatform.Plugins.Exporters.Tests.Json;

public class JsonExporterTests
{
    [Fact]
    public void The_summary_is_the_documented_object() => Same(
        """
        {
          "model": "sir", "method": "poisson", "replications": 2, "seed": 18446744073709551615,
          "outputs": {
            "size": {"mean": 54.5, "sd": 1.25, "ci95": [51.7, 56.5], "min": 0, "max": 1e15,
                     "quantiles": {"0.05": 0, "0.5": 1, "0.95": 368}, "deterministic": 318.5,
                     "histogram": {"edges": [0, 20, 40], "counts": [1, 1]}},
            "=1+1": {"mean": "Infinity", "sd": "NaN", "ci95": ["NaN", "NaN"], "min": "-Infinity", "max": 1e-7,
                     "quantiles": {"0.05": 1, "0.5": 2, "0.95": 3}, "deterministic": null,
                     "histogram": {"edges": [], "counts": []}}},
          "series": {
            "time": [0, 0.5], "mean": {"S[a,b]": [1000, 999.7], "<b>β&\"": [1, 2]}, "sd": {"S[a,b]": [0, 0.6], "<b>β&\"": [0, 3]},
            "bands": {"S[a,b]": {"0.025": [1000, 998], "0.975": [1000, 1000]}, "<b>β&\"": {"0.025": [1, 0], "0.975": [1, 7]}},
            "deterministic": {"S[a,b]": [1000, 999.5]}},
          "correlations": {"names": ["size", "=1+1"], "matrix": [[1, "NaN"], ["NaN", "NaN"]]},
          "warnings": ["Mind <i>this</i>."], "timing": {"simulate_seconds": 0.04},
          "settings": {"replications": 2, "seed": 18446744073709551615, "dt": 0.05, "every": 0.5, "set": {"p": 0.0004},
              "record": [],
                       "bands": false, "guard": "mean", "continuous": [], "sampler": "exact", "generator": "xoroshiro128+"},
          "format_version": 1, "content": "summary"
        }
        """,
        Write(ExportContent.Summary));

    [Fact]
    public void Series_are_there_only_with_a_grid() =>
        Assert.False(Write(ExportContent.Summary, Example.Result with { Series = null }).ContainsKey("series"));

    [Fact]
    public void The_series_alone_leave_out_the_outputs()
    {
        var series = Write(ExportContent.Series);
        Assert.False(series.ContainsKey("outputs"));
        Same("[0, 0.6]", series["series"]!["sd"]!["S[a,b]"]);
    }

    [Fact]
    public void Rows_come_with_their_columns_and_the_run()
    {
        var replications = Write(ExportContent.Replications);
        Same("""["replication", "size", "=1+1"]""", replications["columns"]);
        Same("""[[0, 3, 0.1], [1, -4, "Infinity"]]""", replications["rows"]);
        Same("0.05", replications["settings"]!["dt"]);
        Same("""[1, 0.5, 10, 1.5, "NaN"]""", Write(ExportContent.Paths)["rows"]![3]);
    }

    private static JsonObject Write(ExportContent content, RunResult? result = null) =>
        JsonNode.Parse(Example.Text(new JsonExporter(), content, result))!.AsObject();

    private static void Same(string expected, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), actual), actual?.ToJsonString());
}
