using PoissonPlatform.Cluster.Tests.Rig;

namespace PoissonPlatform.Cluster.Tests;

/// <summary>Everything befalls one job during the minute of the freeze, which would otherwise be spent asleep.</summary>
[Collection("Beside the other cluster tests")]
public sealed class UpheavalTests
{
    private const string Job =
        """{"model": "throttled", "replications": 200000, "seed": 7, "every": 1, "deterministic": false}""";
    private const string Alone = "run throttled -n 200000 --seed 7 --every 1 --no-deterministic --json --plugins";

    [RedisFact]
    public async Task A_job_keeps_its_digits_through_a_freeze_a_death_a_swap_a_newcomer_and_a_restart_of_the_host()
    {
        using var site = new Site();
        site.DropPlugin("plugins", edition: 1);
        await File.WriteAllTextAsync(site["throttle"], "");
        await site.StartRedis();
        var (starting, host) = (site.Workers("frozen", "killed", "steady"), await site.Serve("--plugins plugins"));
        var workers = await starting;
        var job = await host.Submit(Job);
        await host.HearsFrom("frozen", "killed", "steady");

        workers[0].Signal("STOP");
        var minute = Task.Delay(TimeSpan.FromMinutes(1));
        await host.HearsFrom("killed", "steady");
        workers[1].Kill();
        await host.HearsFrom("steady");

        // The newcomer and the new host both start after the swap, and must still run the job's own edition.
        var before = await host.Text("/api/plugins");
        site.DropPlugin("plugins", edition: 2);
        await Eventually.True("the plugin is swapped", async () => await host.Text("/api/plugins") != before);
        await site.StartWorker("added", "--verbose").Says("Joined");
        await host.HearsFrom("added", "steady");

        var reached = await host.Progress(job);
        host.Node.Kill();
        host = await site.Serve("--plugins plugins");
        Assert.True(await host.Progress(job) > reached / 2, "The job began again.");
        await host.HearsFrom("added", "steady");

        site.DropPlugin("first", edition: 1);
        var expected = await site.Poisson($"{Alone} first").Json();
        await minute;
        workers[0].Signal("CONT");
        await host.HearsFrom("frozen");
        Assert.Equal("running", await host.State(job));
        File.Delete(site["throttle"]);

        var result = await host.Result(job);
        Assert.Equal(Site.Digits(expected), Site.Digits(result));
        Assert.Equal(1, (double)result["outputs"]!["edition"]!["max"]!);
        Assert.Equal(3, Site.WorkersOf(result));
        Assert.Equal(2, (double)(await host.Result(await host.Submit(Job)))["outputs"]!["edition"]!["min"]!);
    }
}
