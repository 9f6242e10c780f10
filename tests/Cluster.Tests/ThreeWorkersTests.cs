using System.Text;
using System.Text.Json;
using PoissonPlatform.Cluster.Tests.Rig;
using PoissonPlatform.Host.Clustering;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Cluster.Tests;

/// <summary>A Redis, three workers and a host, which the tests of one class share.</summary>
public sealed class ThreeWorkers : IAsyncLifetime
{
    internal Site Site { get; } = new();

    internal Collector Collector { get; } = new();

    internal Served Host { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        if (!RedisFactAttribute.IsInstalled) return;
        await Site.StartRedis();
        await Collector.Serve(Site);
        var workers = Site.Workers("a", "b", "c");
        Host = await Site.Serve();
        Site.Variables.Clear();
        await workers;
        await Eventually.True("the host has three workers", async () => (await Host.Ranges()).Count == 3);
    }

    public async Task DisposeAsync()
    {
        Site.Dispose();
        await Collector.DisposeAsync();
    }
}

[Collection(nameof(Cluster))]
public sealed class ThreeWorkersTests(ThreeWorkers cluster) : IClassFixture<ThreeWorkers>
{
    private readonly Site site = cluster.Site;
    private readonly Served host = cluster.Host;

    [RedisFact]
    public async Task A_run_with_a_data_file_gives_the_digits_and_the_rows_of_one_process()
    {
        await File.WriteAllTextAsync(site["demand.csv"], "t,rate\n0,1\n5,30\n");
        await File.WriteAllTextAsync(site["shop.pos"], """
            table demand = "demand.csv"
            stock X = 0
            level paid = 0
            flow come: -> X @ demand(t)
            flow pay: -> exponential(5) paid @ X / 10
            time 0 to 10 step 0.1
            """);
        const string Run = "run shop.pos -n 5000 --seed 3 --every 2 --json --out-replications";
        var (here, there) = (site.Poisson($"{Run} here.csv"), site.Poisson($"{Run} there.csv --cluster {site.Cluster}"));

        Assert.Equal(Site.Digits(await here.Json()), Site.Digits(await there.Json()));
        Assert.Equal(await File.ReadAllTextAsync(site["here.csv"]), await File.ReadAllTextAsync(site["there.csv"]));
        Assert.InRange(Site.WorkersOf(await there.Json()), 1, 3);
    }

    [RedisFact]
    public async Task A_sweep_gives_the_digits_of_one_process() =>
        Assert.InRange(Site.WorkersOf(await site.Agrees("sweep sir.pos --vary p=0.0001:0.0005:9 -n 500 --seed 2")), 1, 3);

    [RedisFact]
    public async Task A_plugins_model_that_a_study_has_rewritten_gives_the_rows_of_one_process()
    {
        var model = ModelSource.Named("throttled", BuiltIn.Lease);
        var rewritten = model with { Outputs = model.Outputs.Add(new("twice", 2 * new Reference("root"))) };
        var trial = new Trial(rewritten, new() { Seed = 5, Replications = 900 }) { First = 100, KeepsRows = true };
        Trial[] trials = [trial, trial with { Antithetic = true }];
        using var coordinator = await Coordinator.Connect(new ClusterChoice(site.Cluster, null).Settings(), default);
        var context = new StudyContext(BuiltIn.Plugins);

        var there = await Task.Run(() => new ClusterEnsembles(new(coordinator), BuiltIn.Lease, Assert.Fail).Run(trials, context));

        Assert.Equal(context.Run(trials).Select(one => one.Rows!["twice"]), there.Select(one => one.Rows!["twice"]));
        Assert.NotEqual(there[0].Rows!["twice"], there[1].Rows!["twice"]);

        // As a study does, it keeps the model that lends the code.
        GC.KeepAlive(model);
    }

    [RedisFact]
    public async Task Of_many_failing_replications_the_lowest_fails_the_job_with_its_own_message()
    {
        // Only the rare replications that draw a large u fail, and several ranges hold one.
        const string Model = "param u = uniform(0, 1)\nstock X = 5\nflow f: -> X @ 0.998 - u\ntime 0 to 1 step 0.1\n";
        await File.WriteAllTextAsync(site["model.pos"], Model);
        var alone = await site.Poisson("run model.pos -n 100000 --seed 4").Ends(1);

        var job = await host.Ended(
            await host.Submit(JsonSerializer.Serialize(new { source = Model, replications = 100_000, seed = 4 })));

        Assert.Equal("failed", (string?)job["state"]);
        Assert.Contains("in replication", (string)job["error"]!, StringComparison.Ordinal);
        Assert.Contains((string)job["error"]!, alone.Error, StringComparison.Ordinal);
    }

    [RedisFact]
    public async Task Cancelling_frees_the_workers_from_replications_that_would_take_days()
    {
        const string Model = "stock X = 5\nflow come: -> X @ 5 by ssa\nflow go: X -> @ X by ssa\ntime 0 to 1e12\n";
        var endless =
            await host.Submit(JsonSerializer.Serialize(new { source = Model, replications = 3, deterministic = false }));
        await Eventually.True("a worker has begun", async () => await host.Progress(endless) > 0);

        await host.Post($"/api/runs/{endless}/cancel");

        Assert.Equal("cancelled", (string?)(await host.Ended(endless))["state"]);
        Assert.Equal(3, Site.WorkersOf(await host.Result(await host.Submit("""{"model": "sir", "replications": 3000}"""))));
    }

    [RedisFact]
    public async Task The_list_the_metrics_and_the_trace_show_the_workers_part_in_a_job()
    {
        async Task<long> Counted() =>
            (await host.Get("/api/workers"))["workers"]!.AsArray().Sum(one => (long)one!["replications"]!);
        var before = await Counted();

        var job = await host.Submit("""{"model": "sir", "replications": 3000}""");
        await host.Result(job);

        Assert.Equal(3000, await Counted() - before);
        var list = await host.Get("/api/workers");
        Assert.Equal(site.Cluster, (string?)list["cluster"]);
        Assert.Equal(["name", "threads", "ranges", "replications", "replications_per_second"],
            list["workers"]![0]!.AsObject().Select(one => one.Key));
        Assert.Matches("""poisson_cluster_replications_total\{[^}]*worker="b"[^}]*} [1-9]""", await host.Text("/metrics"));
        await Eventually.True("a worker's span is in the job's trace",
            () => Task.FromResult(
                cluster.Collector.HasBodyWith(Convert.FromHexString(job), Encoding.UTF8.GetBytes("poisson.range.first"))));
    }
}
