using System.Text.Json;
using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Host.Terminal;

namespace PoissonPlatform.Host.Tests.Runs;

public sealed class ExecutionTests : IDisposable
{
    private static readonly Execution Sample =
        new(64, [new("queue '[red]\u001b\n'", "it is long", new("a.pos", 9, 1)), new("--guard none", "it says so", null)]);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_slow_part_gets_one_line_with_its_place_and_a_name_stays_text() => Assert.Equal(
        """
        Each thread runs 64 replications together, in vector lanes.
        a.pos:9: queue '[red]\u001b\u000a' is slower, because it is long.
        --guard none is slower, because it says so.

        """, Text(Sample));

    [Fact]
    public void A_long_list_is_cut_in_text_and_whole_in_json()
    {
        var many = new Execution(1, [.. Enumerable.Repeat(Sample.Slow[0], 25)]);
        var lines = Text(many).TrimEnd().Split('\n');

        Assert.Equal((12, "And 15 more, which --json lists."), (lines.Length, lines[^1]));
        Assert.Equal(25, OfCheck(many).GetProperty("slow").GetArrayLength());
    }

    [Fact]
    public void Check_and_the_exporter_write_the_same_keys_also_for_a_result_that_was_stored()
    {
        var expected = JsonElement.Parse("""
            { "lanes": 64, "slow": [
              { "name": "queue '[red]\u001b\n'", "reason": "it is long", "file": "a.pos", "line": 9, "column": 1 },
              { "name": "--guard none", "reason": "it says so" } ] }
            """);
        var catalog = new PluginCatalog(new([CatalogOptions.BuiltIn]));
        catalog.Refresh();
        using var lease = catalog.Lease();
        using var exported = new MemoryStream();
        var result = Envelope.Open<RunResult>(Envelope.Seal(new RunResult("a", "ssa", 1, new()) { Execution = Sample }));
        Exports.Write(lease.Plugins.Require<IExporter>(Exports.Json, "exporter"), new(ExportContent.Summary, new([], [], [])),
            result, exported);

        Assert.True(JsonElement.DeepEquals(expected, OfCheck(Sample)));
        Assert.True(JsonElement.DeepEquals(expected, JsonElement.Parse(exported.ToArray()).GetProperty("execution")));
    }

    [Fact]
    public void Check_and_a_profiled_run_say_that_a_plain_epidemic_runs_in_lanes_with_nothing_slow()
    {
        var (check, run) = (scratch.Run("check SIR --json").Succeeded(), scratch.Run("run SIR --profile --json").Succeeded());

        Assert.All([check.Json.GetProperty("execution"), run.Json.GetProperty("execution")], execution =>
            Assert.Equal((true, 0),
                (execution.GetProperty("lanes").GetInt32() > 1, execution.GetProperty("slow").GetArrayLength())));
        Assert.All([scratch.Run("check SIR").Output, run.Error],
            text => Assert.Contains("in vector lanes", text, StringComparison.Ordinal));
        Assert.False(scratch.Run("run SIR -n 10 --json").Json.TryGetProperty("execution", out _));
    }

    private static string Text(Execution execution)
    {
        var page = new Page(80);
        ExecutionView.Of(execution).WriteTo(page);
        return page.ToString();
    }

    private static JsonElement OfCheck(Execution execution)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            ExecutionView.Of(execution).WriteTo(json);
            json.WriteEndObject();
        }

        return JsonElement.Parse(bytes.ToArray()).GetProperty("execution");
    }
}
