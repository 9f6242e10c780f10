using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace PoissonPlatform.Cluster;

/// <summary>The cluster's spans and instruments. A range's span on a worker is a child of its job's span on the host.</summary>
internal static class ClusterTelemetry
{
    private const string Name = "PoissonPlatform.Cluster";
    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);

    private static readonly Counter<long> Ranges =
        Meter.CreateCounter<long>("poisson.cluster.ranges", "{range}", "Ranges handed out, by worker and outcome.");

    private static readonly Counter<long> Replications =
        Meter.CreateCounter<long>("poisson.cluster.replications", "{replication}", "Replications counted, by worker.");

    private static readonly Counter<double> Busy =
        Meter.CreateCounter<double>("poisson.cluster.busy", "s", "The time that a worker's threads spent on counted ranges.");

    public static UpDownCounter<long> Workers { get; } =
        Meter.CreateUpDownCounter<long>("poisson.cluster.workers", "{worker}", "Workers that the host is connected to.");

    public static void Ended(string worker, string outcome) => Ranges.Add(1, new("worker", worker), new("outcome", outcome));

    public static void Counted(string worker, long replications, double seconds)
    {
        Ended(worker, "counted");
        Replications.Add(replications, new KeyValuePair<string, object?>("worker", worker));
        Busy.Add(seconds, new KeyValuePair<string, object?>("worker", worker));
    }

    public static Activity? OfRange(Wire.Order order, string worker) =>
        ActivityContext.TryParse(order.Trace, null, isRemote: true, out var job)
            ? Source.StartActivity("range", ActivityKind.Server, job)?.SetTag("poisson.worker", worker)
                .SetTag("poisson.range.first", order.First).SetTag("poisson.range.count", order.Count)
            : null;
}
