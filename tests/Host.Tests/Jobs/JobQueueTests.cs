using System.Net;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Jobs.Scheduling;
using PoissonPlatform.Host.Jobs.Storage;
using PoissonPlatform.Host.Tests.Serving;

namespace PoissonPlatform.Host.Tests.Jobs;

public sealed class JobQueueTests : IDisposable
{
    private static readonly object Long = new { source = Client.Endless, replications = 1 };
    private static readonly object Short = new { source = Client.Quick, replications = 10 };
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_short_job_passes_long_ones_which_all_move_on_with_few_in_memory_until_the_queue_is_full()
    {
        using var host = InnerHost.In(scratch, "RunningJobs=1", "WaitingInMemory=1", "QueuedJobs=5");
        List<string> ids = [];
        for (var i = 0; i < 4; i++) ids.Add(await host.Submit(Long));

        await host.Run(Short);
        foreach (var id in ids) await host.Moves(id, past: (await host.Job(id)).Number("progress"));
        await Client.Until(() => Task.FromResult(host.Service<Scheduler>().Opened.Length <= 2));

        await host.Submit(Long);
        await host.Post("/api/runs", Short).Problem(429, "QueuedJobs");
        await host.Http.DeleteAsync($"/api/runs/{ids[0]}");
        await host.Run(Short);
    }

    [Fact]
    public async Task A_job_fails_at_its_limit_of_time_and_is_expired()
    {
        using var host = InnerHost.In(scratch, "JobSeconds=0.3", "KeepDays=0.00002");
        var id = await host.Submit(Long);

        Assert.Contains("JobSeconds", (await host.End(id)).Text("error"), StringComparison.Ordinal);
        await Client.Until(async () => (await host.Http.GetAsync($"/api/runs/{id}")).StatusCode == HttpStatusCode.NotFound);
        Assert.Empty(host.Service<Scheduler>().Opened);
    }

    [Fact]
    public async Task A_full_disk_fails_the_job_and_keeps_the_store_whole()
    {
        string kept, failed;
        using (var host = InnerHost.In(scratch, "StoreMegabytes=0.25"))
        {
            await host.Result(kept = await host.Submit(Short));
            failed = await host.Submit(new { source = Client.Quick, replications = 2, every = 0.00005 });

            Assert.Contains("full", (await host.End(failed)).Text("error"), StringComparison.Ordinal);
            await host.Post("/api/runs", new { source = $"{Client.Quick}\n#{new string('x', 300_000)}" }).Problem(507, "full");
            await host.Run(Short);
        }

        using var again = InnerHost.In(scratch);
        await again.Result(kept);
        Assert.Equal("failed", (await again.Job(failed)).Text("state"));
        using var database = new Database(scratch["data/jobs.db"]);
        Assert.Equal("ok", database.Pragma("integrity_check"));
    }

    // Each checkpoint holds a replication from another start value, so the result shows which was used.
    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task A_corrupt_checkpoint_falls_back_to_the_earlier_one_or_to_the_start(bool newerIsCorrupt, bool olderIsCorrupt)
    {
        var job = new JobRecord(new string('a', 32), "run", "model", DateTimeOffset.UtcNow);
        var request = new Host.Jobs.Runs.RunRequest { Source = "stock A = 1\ntime 0 to 1", Replications = 10, Seed = 1 };
        using (var host = InnerHost.In(scratch))
        {
            using var lease = host.Service<Host.Plugins.PluginCatalog>().Lease();
            var (store, order) = (host.Service<JobStore>(), request.Read(lease));
            store.Add(job, RequestJson.Write(request), lease.Pins);
            foreach (var (start, isCorrupt) in new[] { (11.0, olderIsCorrupt), (21.0, newerIsCorrupt) })
            {
                var run = new Host.Checkpoints.ResumableRun(order, request.Prepare(order));
                run.Ranges.Add(new(0, 1), (request with { Set = new() { ["A"] = start } }).Prepare(order).RunRange(0, 1));
                var bytes = Host.Checkpoints.Envelope.Seal(run.Save());
                if (isCorrupt) bytes[^20] ^= 1;
                store.Save(job, bytes);
            }
        }

        using var again = InnerHost.In(scratch);
        Assert.Equal(!newerIsCorrupt ? 21 : !olderIsCorrupt ? 11 : 1, (await again.Result(job.Id)).Number("outputs", "A", "max"));
    }
}
