using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using PoissonPlatform.Host.Tests.Serving;

namespace PoissonPlatform.Host.Tests.Telemetry;

// Meters, the environment and the heap belong to a whole process, so these tests start the real program.
public sealed class TelemetryTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [PromtoolFact]
    public async Task Promtool_accepts_the_metrics_of_a_host_that_has_run_a_job_and_stopped_a_greedy_one()
    {
        scratch.Environment["POISSON_JobMegabytes"] = "40";
        using var host = HostProcess.In(scratch);
        await host.Run(new { source = Client.Quick, replications = 1000, deterministic = false });
        var greedy = await host.Submit(
            new
            {
                source = "stage S = 0 for fixed(1e9) by entities\nflow f: -> S @ 1 by ssa\ntime 0 to 1e8 step 1e6",
                replications = 1
            });
        Assert.Contains("JobMegabytes", (await host.End(greedy)).Text("error"), StringComparison.Ordinal);
        var metrics = await host.Http.GetStringAsync("/metrics");

        var check = Process.Start(new ProcessStartInfo("promtool", "check metrics")
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        using (check.StandardInput) check.StandardInput.Write(metrics);
        Scratch.Finish(check).Succeeded();
        Assert.Matches("poisson_steps_total{.*mechanism=\"slices\"} 10000\\b", metrics);
        string[] names = ["step_duration_seconds_bucket", "events_total", "draws_total", "guard_hits_total", "queue_depth",
            "plugin_loads_total"];
        Assert.All(names, name => Assert.Contains($"\npoisson_{name}{{", metrics, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_collector_gets_all_three_signals_and_a_signal_to_stop_saves_the_running_job()
    {
        var received = new ConcurrentDictionary<string, string>();
        await using var collector = await Collector(received);
        scratch.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Urls.Single();
        scratch.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        scratch.Environment["OTEL_SERVICE_NAME"] = "poisson-under-test";
        using var host = HostProcess.In(scratch, "--checkpoint-seconds 1e6");
        var id = await host.Submit(new { source = Client.Endless, replications = 1 });
        await host.Moves(id);

        Assert.Equal(0, host.Terminate());
        Assert.All(received.Values, body => Assert.Contains("poisson-under-test", body, StringComparison.Ordinal));
        Assert.Contains("poisson.step.duration", received["/v1/metrics"], StringComparison.Ordinal);
        Assert.Contains(Encoding.Latin1.GetString(Convert.FromHexString(id)), received["/v1/traces"], StringComparison.Ordinal);
        Assert.Contains(id, received["/v1/logs"], StringComparison.Ordinal);
        Assert.Equal(id, JsonElement.Parse(host.Log.Split('\n').First(line => line.Contains(id, StringComparison.Ordinal)))
            .Text("State", "JobId"));
        using var store = new Host.Jobs.Storage.JobStore(scratch["data/jobs.db"], long.MaxValue);
        Assert.Single(store.Checkpoints(id));
    }

    [Fact]
    public async Task Metrics_that_are_not_to_be_sent_are_still_served()
    {
        var received = new ConcurrentDictionary<string, string>();
        await using var collector = await Collector(received);
        scratch.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Urls.Single();
        scratch.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        scratch.Environment["OTEL_METRICS_EXPORTER"] = scratch.Environment["OTEL_TRACES_EXPORTER"] = "none";
        using var host = HostProcess.In(scratch);

        Assert.Contains("\npoisson_queue_depth{", await host.Http.GetStringAsync("/metrics"), StringComparison.Ordinal);
        Assert.Equal(0, host.Terminate());
        Assert.Equal(["/v1/logs"], received.Keys);
    }

    [Fact]
    public void A_profile_counts_the_steps_of_the_run_alone_and_leaves_standard_output_to_the_result()
    {
        var outcome = scratch.Run($"run {scratch.Write("a.pos", Client.Quick)} -n 1234 --profile --json").Succeeded();

        Assert.Equal(1234, outcome.Json.Number("replications"));
        Assert.Matches(@"(?s)simulate +\d.*\nslices +12,340 +12,340 +[\d.]+ +100%\n0 guard hits", outcome.Error);
    }

    // Protocol buffers hold text and ids as they are, so each body is kept with one letter for each byte.
    private static async Task<WebApplication> Collector(ConcurrentDictionary<string, string> received)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(System.Net.IPAddress.Loopback, 0));
        var collector = builder.Build();
        collector.Run(async http =>
        {
            using var reader = new StreamReader(http.Request.Body, Encoding.Latin1);
            var body = await reader.ReadToEndAsync();
            received.AddOrUpdate(http.Request.Path, body, (_, earlier) => earlier + body);
        });
        await collector.StartAsync();
        return collector;
    }

    private sealed class PromtoolFactAttribute : FactAttribute
    {
        public PromtoolFactAttribute()
        {
            var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
            if (!folders.Any(folder => File.Exists(Path.Combine(folder, "promtool"))))
                Skip = "promtool is not installed. It comes with Prometheus.";
        }
    }
}
