using System.Text.Json;
using Microsoft.Data.Sqlite;
using PoissonPlatform.Host.Jobs.Storage;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Tests.Serving;

namespace PoissonPlatform.Host.Tests.Compatibility;

/// <summary>What each release stored still opens, and what it offered is still there. A kept sample is never changed.</summary>
public sealed class CompatibilityTests(Release samples) : IClassFixture<Release>, IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Releases =>
        [.. Directory.GetDirectories(Release.Kept).Select(path => Path.GetFileName(path))];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Releases))]
    public void Its_flags_settings_routes_and_fields_are_still_there(string release)
    {
        var kept = File.ReadAllLines(samples[release, "interface.txt"]);

        Assert.Superset(new HashSet<string> { "poisson run -n", "poisson fit --seed", "POST /api/runs" }, kept.ToHashSet());
        Assert.Empty(kept.Except(samples.Interface));
    }

    // The checkpoint holds the hash of the model, so this also shows that the text is still read as the same model.
    [Theory, MemberData(nameof(Releases))]
    public void Its_checkpoint_is_resumed_with_the_finished_replications(string release)
    {
        File.Copy(samples[release, "checkpoint.msgpack"], scratch["saved"]);
        JsonElement Resume() => scratch.Run(
            $"run -n {Release.Replications} --every 0.5 --bands --set rate=1 --checkpoint saved --no-deterministic --json",
            samples[release, "model.pos"]).Succeeded().Json;

        IsTheResumedRun(Resume());
        IsTheResumedRun(Resume());
    }

    [Theory, MemberData(nameof(Releases))]
    public async Task Its_job_store_gives_each_result_whole_and_finishes_what_was_running(string release)
    {
        Install(samples[release, "jobs.db"]);
        using var host = InnerHost.In(scratch, "KeepDays=1e6");
        string[] ids = [.. (await host.Get("/api/runs")).At("runs").EnumerateArray().Select(job => job.Text("id")).Reverse()];

        Assert.Equal(3, ids.Length);
        foreach (var (id, file) in ids.Zip(["run.json", "exact.json"]))
        {
            var kept = JsonElement.Parse(File.ReadAllText(samples[release, file]));
            Assert.Empty(Parts(kept, "").Except(Parts(await host.Result(id), "")));
            Assert.Empty(Keys(kept).Except(Keys(JsonElement.Parse(File.ReadAllText(samples[Release.Today, file])))));
        }

        IsTheResumedRun(await host.Result(ids[2]));
    }

    [Fact]
    public void A_job_store_of_a_newer_version_is_refused_by_name()
    {
        File.Copy(samples[Release.Today, "jobs.db"], scratch["jobs.db"]);
        Change(scratch["jobs.db"], $"PRAGMA user_version = {JobStore.FormatVersion + 1}");

        Assert.Contains($"format version {JobStore.FormatVersion + 1}",
            Assert.Throws<ModelException>(() => new JobStore(scratch["jobs.db"], 1 << 30)).Message, StringComparison.Ordinal);
    }

    // Each of 100 atoms is left after a time of 1 with the chance 1 / e.
    private static void IsTheResumedRun(JsonElement result)
    {
        var left = Math.Exp(-1);
        Assert.Equal(Release.Replications, result.Number("replications"));
        Assert.Equal(Release.Replications,
            result.At("outputs", "A", "histogram", "counts").EnumerateArray().Sum(n => n.GetInt32()));
        Assert.Equal(100 * left, result.Number("outputs", "A", "mean"),
            5 * Math.Sqrt(100 * left * (1 - left) / Release.Replications));
        Assert.Equal(result.Number("outputs", "A", "mean"), result.At("series", "mean", "A")[2].GetDouble(), 1e-9);
        Assert.Contains(
            $"ran {Release.Finished} of the replications", result.At("warnings").GetRawText(), StringComparison.Ordinal);
    }

    private static IEnumerable<(string Path, string Value)> Parts(JsonElement json, string path) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(part => Parts(part.Value, $"{path}/{part.Name}")),
        JsonValueKind.Array => json.EnumerateArray().SelectMany((item, i) => Parts(item, $"{path}/{i}")),
        _ => [(path, json.ToString())],
    };

    // Without the places in lists and the values of a distribution, which follow the draws, and without the deterministic
    // values, which a busy machine leaves out.
    private static IEnumerable<string> Keys(JsonElement json) =>
        from part in Parts(json, "")
        where !part.Path.Contains("/deterministic", StringComparison.Ordinal)
        select string.Join('/', part.Path.Split('/').Where(key => !int.TryParse(key, out _)));

    private static void Change(string file, string sql)
    {
        using var database = new SqliteConnection($"Data Source={file};Pooling=false");
        database.Open();
        using var command = new SqliteCommand(sql, database);
        command.ExecuteNonQuery();
    }

    // A real data folder has the release's plugins beside the store. They are too large to keep, so today's stand in.
    private void Install(string store)
    {
        string pins;
        using (var host = InnerHost.In(scratch))
        using (var lease = host.Service<PluginCatalog>().Lease())
            pins = JsonSerializer.Serialize(lease.Pins);
        File.Copy(store, scratch["data/jobs.db"], overwrite: true);
        Change(scratch["data/jobs.db"], $"UPDATE pins SET list = '{pins}'");
    }
}
