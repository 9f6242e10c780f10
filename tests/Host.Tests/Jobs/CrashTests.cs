using PoissonPlatform.Host.Tests.Serving;

namespace PoissonPlatform.Host.Tests.Jobs;

public sealed class CrashTests : IDisposable
{
    /// <summary>Members in a buffer and a queue, and a level, for about a second in one replication.</summary>
    internal const string Ward = """
        level drug = 1
        stage Ill = 30 for uniform(2, 9) -> Desk
        queue Desk servers 2 service exponential(0.4)
        flow falls: -> Ill @ 4
        flow clears: drug -> @ 0.3 * drug
        flow doses: -> drug @ 0.05 * Desk
        time 0 to 40000 step 0.5
        output wait = Desk.mean_wait
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task After_twenty_kills_at_random_moments_every_job_gives_the_digits_of_an_unbroken_run()
    {
        (string Model, int Count)[] runs =
        [
            (File.ReadAllText(Scratch.Sir), 300_000), (Ward, 1), (Ward.Replace("40000", "20", StringComparison.Ordinal), 3000),
        ];
        var (random, jobs) = (new Random(1), new List<(int Run, string Id)>());
        for (var kill = 0; kill < 20; kill++)
        {
            using var host = HostProcess.In(scratch, "--checkpoint-seconds 0.05");
            for (var run = 0; run < runs.Length && kill % 10 == 0; run++)
                jobs.Add((run, await host.Submit(
                    new { source = runs[run].Model, replications = runs[run].Count, seed = 5, deterministic = false })));

            // By the host's own time on a core, so that the moments fall within the work on a busy machine too.
            var until = host.Process.TotalProcessorTime + TimeSpan.FromMilliseconds(random.Next(1000));
            for (var looks = 0; looks < 100 && host.Process.TotalProcessorTime < until; looks++, host.Process.Refresh())
                await Task.Delay(20);
        }

        using var last = InnerHost.In(scratch);
        foreach (var (run, (model, count)) in runs.Index())
        {
            scratch.Write("model.pos", model);
            var unbroken = Client.Digits(
                scratch.Run($"run model.pos -n {count} --seed 5 --json --no-deterministic").Succeeded().Json);
            foreach (var job in jobs.Where(job => job.Run == run))
                Assert.Equal(unbroken, Client.Digits(await last.Result(job.Id)));
        }
    }

    [Fact]
    public async Task A_killed_command_resumes_one_long_replication_in_mid_run_from_its_file()
    {
        const string Command = "run model.pos -n 1 --json --no-deterministic --until 150000";
        scratch.Write("model.pos", Ward);
        using (var first = scratch.Start(Scratch.Poisson, Scratch.Words($"{Command} --checkpoint run.ckpt")))
        {
            // On a busy machine the first checkpoint can come before the first step.
            await Client.Until(() => Task.FromResult(File.Exists(scratch["run.ckpt.previous"]) || first.HasExited));
            first.Kill();
            await first.WaitForExitAsync();
        }

        var resumed = scratch.Run($"{Command} --checkpoint run.ckpt").Succeeded();
        var unbroken = Client.Digits(scratch.Run($"{Command} --seed {resumed.Json.At("seed")}").Succeeded().Json);
        Assert.Equal(unbroken, Client.Digits(resumed.Json));
        Assert.Contains("Resuming", resumed.Error, StringComparison.Ordinal);

        var other = scratch.Run($"{Command} --checkpoint run.ckpt --set drug=2");
        Assert.Equal((2, true), (other.Code, other.Error.Contains("another value of", StringComparison.Ordinal)));
    }
}
