using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Jobs.Runs;
using PoissonPlatform.Host.Jobs.Storage;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Serving;
using PoissonPlatform.Host.Tests.Serving;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Tests.Compatibility;

/// <summary>
/// What this build stores and offers, as a folder of samples. With <c>POISSON_KEEP=NAME</c> it is kept as a release's.
/// </summary>
public sealed partial class Release : IAsyncLifetime
{
    public const string Today = "today";
    public const int Replications = 500, Finished = 300;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("poisson-release-");

    public static string Kept { get; } = Checkout.File("tests/Host.Tests/Compatibility/Releases");

    /// <summary>Each flag, setting, route and field, one to a line.</summary>
    public SortedSet<string> Interface { get; } = new(StringComparer.Ordinal);

    public string this[string release, string file] =>
        Path.Combine(release == Today ? folder.FullName : Path.Combine(Kept, release), file);

    public async Task InitializeAsync()
    {
        using var scratch = new Scratch();
        File.Copy(Checkout.File("tests/Host.Tests/Compatibility/everything.pos"), this[Today, "model.pos"]);
        await Store(scratch);
        ListFlags(scratch);
        Interface.UnionWith(typeof(ServeSettings).GetProperties().Select(setting => $"setting {setting.Name}"));
        File.WriteAllLines(this[Today, "interface.txt"], Interface);

        if (Environment.GetEnvironmentVariable("POISSON_KEEP") is not { Length: > 0 } name) return;
        Directory.CreateDirectory(Path.Combine(Kept, name));
        foreach (var file in folder.GetFiles()) file.CopyTo(this[name, file.Name], overwrite: true);
    }

    public Task DisposeAsync()
    {
        folder.Delete(recursive: true);
        return Task.CompletedTask;
    }

    [GeneratedRegex(@"(?<=^  |^  -\S+, )--?[a-z][a-z-]*", RegexOptions.Multiline)]
    private static partial Regex Flag();

    [GeneratedRegex(@"(?<=^Commands:\r?\n(  .*\n)*  )[a-z]+", RegexOptions.Multiline)]
    private static partial Regex Verb();

    private async Task Store(Scratch scratch)
    {
        var source = File.ReadAllText(this[Today, "model.pos"]);
        var request = new { source, seed = 1, replications = Replications, every = 0.5, bands = true, set = new { rate = 1 } };
        using (var host = InnerHost.In(scratch))
        {
            var run = await host.Submit(request);
            File.WriteAllText(this[Today, "run.json"], (await host.Result(run)).GetRawText());
            var study = await host.Post("/api/studies/exact", new { source = Client.Quick });
            var exact = await host.Result((await study.Json(System.Net.HttpStatusCode.Accepted)).Text("id"));
            File.WriteAllText(this[Today, "exact.json"], exact.GetRawText());
            ListRoutes(await host.Get("/openapi/v1.json"));

            // An unfinished twin of the run goes straight into the store, so that nothing takes it up.
            using var lease = host.Service<PluginCatalog>().Lease();
            var store = host.Service<JobStore>();
            var job = new JobRecord(new('1', 32), "run", "everything", DateTimeOffset.UtcNow);
            var checkpoint = Midway((RunRequest)RequestJson.Read(store.Request(run), typeof(RunRequest)), lease);
            store.Add(job, store.Request(run)!, lease.Pins);
            store.Save(job, checkpoint);
            File.WriteAllBytes(this[Today, "checkpoint.msgpack"], checkpoint);
        }

        using var database = new SqliteConnection($"Data Source={scratch["data/jobs.db"]};Pooling=false");
        database.Open();
        using var copy = new SqliteCommand("VACUUM INTO $file", database);
        copy.Parameters.AddWithValue("$file", this[Today, "jobs.db"]);
        copy.ExecuteNonQuery();
    }

    // It has a gap and a paused range, and is marked as another build's, which it will be to every later release.
    private static byte[] Midway(RunRequest request, PluginLease lease)
    {
        var order = request.Read(lease);
        var run = new ResumableRun(order, request.Prepare(order));
        foreach (var range in new ReplicationRange[] { new(0, 100), new(200, 100 + Finished) })
            run.Ranges.Add(range, run.Simulation.RunRange(range.First, range.Count));
        run.Paused.Add(new PausableRange(run.Simulation));
        run.Paused[0].Begin(100, 50);
        run.Paused[0].Advance(() => true);
        return Envelope.Seal(run.Save() with { Build = "a release" });
    }

    private void ListFlags(Scratch scratch)
    {
        var verbs = Verb().Matches(scratch.Run("--help").Succeeded().Output).Select(verb => verb.Value).Append("new plugin");
        Interface.UnionWith([.. verbs.AsParallel().SelectMany(verb =>
            Flag().Matches(scratch.Run($"{verb} --help").Succeeded().Output).Select(flag => $"poisson {verb} {flag.Value}"))]);
    }

    private void ListRoutes(JsonElement api)
    {
        Interface.UnionWith(
            from path in api.At("paths").EnumerateObject()
            from method in path.Value.EnumerateObject()
            select $"{method.Name.ToUpperInvariant()} {path.Name}");
        Interface.UnionWith(
            from schema in api.At("components", "schemas").EnumerateObject()
            where schema.Value.TryGetProperty("properties", out _)
            from field in schema.Value.At("properties").EnumerateObject()
            select $"field {schema.Name}.{field.Name}");
    }
}
