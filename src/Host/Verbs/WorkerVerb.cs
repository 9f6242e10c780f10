using System.CommandLine;
using System.Net;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using PoissonPlatform.Cluster;
using PoissonPlatform.Host.Clustering;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Verbs;

/// <summary><c>poisson worker</c>.</summary>
internal sealed class WorkerVerb : Verb
{
    private readonly Option<string> cluster = new("--cluster")
    {
        HelpName = "URL",
        Description = "The cluster to join: redis://HOST:PORT. Default: 'local', a trial on one machine with no Redis.",
    };

    private readonly Option<string> tls = new("--cluster-tls") { HelpName = "DIR", Description = ClusterOptions.AboutTls };
    private readonly Option<string> name =
        new("--name") { HelpName = "TEXT", Description = "What hosts call it. Default: MACHINE-PROCESS." };
    private readonly Option<int?> threads =
        Values.One("--threads", "N", "How many ranges it runs at once. Default: one for each core.", text =>
            (int)Typed.Whole(text, 1, 4096));

    private readonly Option<string> address =
        new("--address")
        {
            HelpName = "IP",
            Description = "Where other nodes reach it. Default: its address on the way to Redis."
        };

    private readonly Option<int?> port =
        Values.One("--port", "N", "It listens on this port and the next. Default: two free ones.", text =>
            (int)Typed.Whole(text, 1, 65_534));

    private readonly Option<bool> verbose = new("--verbose") { Description = "Show Orleans' own warnings." };
    private readonly Option<bool> json = new("--json") { Description = "Say that it has joined in one line of JSON." };

    public WorkerVerb() : base("worker", "Join a cluster, and run the replications that its hosts hand out.")
    {
        foreach (var option in (Option[])[cluster, tls, threads, name, address, port, verbose, json]) Options.Add(option);
    }

    public override IEnumerable<string> Examples =>
        ["worker", "worker --cluster redis://127.0.0.1:6379 --threads 4",
            "worker --cluster redis://10.0.0.5:6379 --cluster-tls certificates"];

    protected override int Execute(ParseResult parsed)
    {
        var settings = Settings(parsed);
        settings.Check();
        var (called, count) = (parsed.GetValue(name) ?? $"{Environment.MachineName}-{Environment.ProcessId}",
            parsed.GetValue(threads) ?? Environment.ProcessorCount);
        using var stopping = new CancellationTokenSource();
        using PosixSignalRegistration interrupt = StopOn(PosixSignal.SIGINT, stopping),
            terminate = StopOn(PosixSignal.SIGTERM, stopping);
        using var telemetry = NodeTelemetry.Start(verb: null);
        using var simulations = new SimulationCache(count);
        new WorkerNode(settings, called, count, simulations).Run(Announce, stopping.Token).GetAwaiter().GetResult();
        return ExitCode.Done;

        void Announce(IPEndPoint at) => Console.WriteLine(parsed.GetValue(json)
            ? new JsonObject
            {
                ["cluster"] = $"{settings.Cluster}",
                ["name"] = called,
                ["threads"] = count,
                ["address"] = $"{at}"
            }.ToJsonString()
            : $"Joined {settings.Cluster} as {called}, at {at}, with {count} thread{(count == 1 ? "" : "s")}.");
    }

    // A second signal ends the process outright.
    private static PosixSignalRegistration StopOn(PosixSignal signal, CancellationTokenSource stopping) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = !stopping.IsCancellationRequested;
            stopping.Cancel();
        });

    private NodeSettings Settings(ParseResult parsed) =>
        new ClusterChoice(parsed.GetValue(cluster) ?? "local", parsed.GetValue(tls)).Settings() with
        {
            Port = parsed.GetValue(port),
            Address = parsed.GetValue(address) is not { } text ? null
            : IPAddress.TryParse(text, out var given) ? given
                : throw new ModelException($"--address: '{text}' is not an IP address."),
            Logging = !parsed.GetValue(verbose) ? null : logging =>
                logging.SetMinimumLevel(LogLevel.Warning)
                    .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace),
        };
}
