using System.CommandLine;
using PoissonPlatform.Host.Clustering;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Serving;

namespace PoissonPlatform.Host.Verbs;

/// <summary><c>poisson serve</c>.</summary>
internal sealed class ServeVerb : Verb
{
    private readonly Option<string> file = new("--config")
    {
        HelpName = "FILE",
        Description = "Settings as JSON. Default: poisson.json, if it is here.",
    };
    private readonly PluginsOption plugins = new();

    // Each flag stands for the setting of the same name, without the hyphens.
    private readonly Option<string>[] flags =
    [
        Flag("--urls", "URLS", "Where to listen, parted by semicolons. Default: http://127.0.0.1:5080."),
        Flag("--data", "DIR", "Where jobs are kept. Default: poisson, in the user's folder for application data."),
        Flag("--token", "TEXT", "Needed beyond loopback. POISSON_TOKEN keeps it out of the list of processes."),
        Flag("--hosts", "NAMES", "The names by which a proxy reaches the host, parted by semicolons."),
        Flag("--queued-jobs", "N", "The most unfinished jobs. Default: 10000."),
        Flag("--running-jobs", "N", "The jobs that run at one moment. Default: a quarter of the cores, from 2 to 8."),
        Flag("--job-seconds", "X", "The longest that a job may run. Default: 86400."),
        Flag("--job-megabytes", "X", "The most memory that a job may hold. Default: 2048."),
        Flag("--request-megabytes", "X", "The largest request. Default: 16."),
        Flag("--store-megabytes", "X", "The largest that the job store may grow. Default: 100000."),
        Flag("--checkpoint-seconds", "X", "The time between checkpoints. Default: 1."),
        Flag("--keep-days", "X", "How long a job is kept after it ends. Default: 30."),
        Flag("--cluster", "URL", ClusterOptions.AboutAddress),
        Flag("--cluster-tls", "DIR", ClusterOptions.AboutTls),
        Flag("--cluster-wait", "SECONDS", ClusterOptions.AboutWait),
        Flag("--cluster-range", "SECONDS", ClusterOptions.AboutRange),
    ];

    public ServeVerb() : base("serve", "Serve runs over HTTP as durable jobs, and swap plugins while they run.")
    {
        foreach (var option in (Option[])[.. flags[..2], plugins, file, .. flags[2..]]) Options.Add(option);
    }

    public override IEnumerable<string> Examples =>
        ["serve", "serve --urls http://127.0.0.1:8080 --data jobs --plugins my-plugins"];

    protected override int Execute(ParseResult parsed)
    {
        var given = flags.Select(flag => (flag.Name, Value: parsed.GetValue(flag)))
            .Append((plugins.Name, Value: string.Join(';', parsed.GetValue(plugins) ?? [])))
            .Where(flag => flag.Value is { Length: > 0 })
            .Select(flag => KeyValuePair.Create(flag.Name.Replace("-", "", StringComparison.Ordinal), flag.Value));
        using var app = Server.Build(ServeConfiguration.Read(parsed.GetValue(file), given));
        Start(app);
        foreach (var url in app.Urls) Console.WriteLine($"Listening on {url}");
        app.WaitForShutdown();
        return ExitCode.Done;
    }

    private static Option<string> Flag(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static void Start(WebApplication app)
    {
        try
        {
            app.Start();
        }
        catch (Exception fault) when (fault is IOException or InvalidOperationException or System.Net.Sockets.SocketException)
        {
            app.StopAsync().GetAwaiter().GetResult();
            throw new IOException($"The host could not start. {fault.Message}", fault);
        }
    }
}
