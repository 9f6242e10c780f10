using System.Diagnostics;
using System.Text.Json.Nodes;
using PoissonPlatform.Plugins.Exporters.Json;
using PoissonPlatform.Plugins.Exporters.MessagePack;
using PoissonPlatform.Plugins.Exporters.Parquet;

namespace PoissonPlatform.Plugins.Exporters.Tests;

public sealed class IndependentReaderTests : IDisposable
{
    private const string PathColumns = """["replication", "time_", "S[a,b]", "<b>β&\"", "time"]""";
    private const string PathRows = """[[0, 0, 1, 2, 3], [0, 0.5, 4, 5, 6], [1, 0, 7, 8, 9], [1, 0.5, 10, 1.5, "NaN"]]""";

    // JavaScript's numbers cannot hold the example's own seed.
    private static readonly RunResult Result = Example.Result with { Settings = Example.Result.Settings with { Seed = 7 } };

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("poisson-export");

    public void Dispose() => folder.Delete(recursive: true);

    [ReadersFact]
    public void MessagePack_holds_what_JSON_holds() => Same(
        $"[{Example.Text(new JsonExporter(), ExportContent.Summary, Result)}]",
        Read(Export(new MessagePackExporter(), ExportContent.Summary))[0]);

    [ReadersFact]
    public void MessagePack_rows_lie_between_a_header_and_a_trailer_as_in_the_kept_sample()
    {
        foreach (var file in Read(Export(new MessagePackExporter(), ExportContent.Paths), Sample("paths-v1.msgpack")))
        {
            var values = file!.AsArray();
            Same($$"""{"format_version": 1, "content": "paths", "columns": {{PathColumns}}}""", values[0]);
            Same(PathRows, new JsonArray([.. values.Skip(1).SkipLast(1).Select(row => row!.DeepClone())]));
            Same("7", values[^1]!["seed"]);
        }
    }

    [ReadersFact]
    public void Parquet_holds_the_rows_and_the_run_as_in_the_kept_sample()
    {
        foreach (var file in Read(Export(new ParquetExporter(), ExportContent.Paths), Sample("paths-v1.parquet")))
        {
            Same(PathColumns, file!["columns"]);
            Same(PathRows, file["rows"]);
            Same("1", file["run"]!["format_version"]);
            Same("0.0004", file["run"]!["settings"]!["set"]!["p"]);
        }
    }

    [ReadersFact]
    public void Parquet_tells_missing_values_from_those_that_are_not_finite()
    {
        var files =
            Read(Export(new ParquetExporter(), ExportContent.Summary), Export(new ParquetExporter(), ExportContent.Series));
        Same("""["=1+1", 2, "Infinity", "NaN", "NaN", "NaN", "-Infinity", 1e-7, 1, 2, 3, null]""", files[0]!["rows"]![1]);
        Same("""[0.5, "S[a,b]", 999.7, 0.6, 998, 1000, 999.5]""", files[1]!["rows"]![2]);
    }

    [ReadersFact]
    public void Parquet_loses_no_row_between_groups()
    {
        const int Count = 2200;
        var path = Path.Combine(folder.FullName, "long.parquet");
        var shape = new RunShape([.. Enumerable.Range(0, 499).Select(i => $"Desk{i}.busy")], [], []);
        using (var file = File.Create(path))
        {
            using var export = new ParquetExporter().Begin(file, new ExportRequest(ExportContent.Replications, shape));
            for (var i = 0; i < Count; i++) export.Add(i, [.. new double[498], i / 2.0], []);
            export.Finish(Result);
        }

        var table = Read(path)[0]!;
        Assert.Equal((2, "Desk498.busy"), ((int)table["groups"]!, (string?)table["columns"]![499]));
        Assert.Equal(Enumerable.Range(0, Count).Select(i => (i, i / 2.0)),
            table["rows"]!.AsArray().Select(row => ((int)row![0]!, (double)row[499]!)));
    }

    private static string Sample(string name) => Checkout.File("tests/Plugins.Exporters.Tests/Samples/" + name);

    private static void Same(string expected, JsonNode? actual) =>
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(expected), actual), actual?.ToJsonString());

    private static JsonArray Read(params string[] files)
    {
        using var node = Process.Start(new ProcessStartInfo("node", [Checkout.File("tests/readers/read.js"), .. files])
        {
            RedirectStandardOutput = true,
        })!;
        return JsonNode.Parse(node.StandardOutput.BaseStream)!.AsArray();
    }

    private string Export(IExporter exporter, ExportContent content)
    {
        var path = Path.Combine(folder.FullName, content + exporter.Extensions[0]);
        File.WriteAllBytes(path, Example.Bytes(exporter, content, Result));
        return path;
    }

    private sealed class ReadersFactAttribute : FactAttribute
    {
        public ReadersFactAttribute()
        {
            var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
            if (!folders.Any(each => File.Exists(Path.Combine(each, OperatingSystem.IsWindows() ? "node.exe" : "node"))))
                Skip = "Node.js is not installed.";
            else if (!Directory.Exists(Checkout.File("tests/readers/node_modules")))
                Skip = "The independent readers are not installed. Run: npm install --prefix tests/readers";
        }
    }
}
