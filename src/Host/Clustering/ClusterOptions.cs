using System.CommandLine;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Clustering;

/// <summary><c>--cluster</c> and its companions. With no cluster named, nothing of Orleans is loaded.</summary>
internal sealed class ClusterOptions
{
    public const string AboutAddress =
        "Run on the workers of this cluster: redis://HOST:PORT, or 'local' for a trial on one machine.";
    public const string AboutTls = "A folder with ca.crt, tls.crt and tls.key. A cluster beyond loopback needs it.";
    public const string AboutWait = "How long to wait for a cluster's first worker. Default: 10.";
    public const string AboutRange = "How long a worker should take over one range of replications. Default: 1.";

    private readonly Option<string> address = new("--cluster") { HelpName = "URL", Description = AboutAddress };
    private readonly Option<string> tls = new("--cluster-tls") { HelpName = "DIR", Description = AboutTls };
    private readonly Option<double?> wait = Values.One("--cluster-wait", "SECONDS", AboutWait, Typed.Positive);
    private readonly Option<double?> range = Values.One("--cluster-range", "SECONDS", AboutRange, Typed.Positive);

    public Option[] All => [address, tls, wait, range];

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(address) is not null;

    /// <summary>Connects to the cluster that was named, if one was.</summary>
    public ClusterRunner? Join(Invocation invocation)
    {
        var parsed = invocation.Parsed;
        if (parsed.GetValue(address) is { } named)
        {
            return ClusterRunner.ForCommand(new(named, parsed.GetValue(tls))
            {
                WaitSeconds = parsed.GetValue(wait) ?? ClusterChoice.UsualWaitSeconds,
                RangeSeconds = parsed.GetValue(range) ?? ClusterChoice.UsualRangeSeconds,
            }, parsed.CommandResult.Command.Name, invocation.Stopping);
        }

        return Array.Find(All, option => parsed.GetResult(option) is { Implicit: false }) is { } stray
            ? throw new ModelException($"{stray.Name} needs --cluster.")
            : null;
    }
}
