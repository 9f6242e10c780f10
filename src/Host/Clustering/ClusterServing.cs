using System.ComponentModel;
using System.Text.Json.Serialization;
using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Serving;

namespace PoissonPlatform.Host.Clustering;

/// <summary>What a cluster adds to the long-lived host.</summary>
internal static partial class ClusterServing
{
    /// <summary>Sends the jobs' replications to the cluster that the settings name, if they name one.</summary>
    public static IServiceCollection AddCluster(this IServiceCollection services, ServeSettings settings) =>
        settings.Cluster == "" ? services : services.AddCluster(new ClusterChoice(settings.Cluster, settings.ClusterTls)
        {
            WaitSeconds = settings.ClusterWait,
            RangeSeconds = settings.ClusterRange,
        });

    public static void MapWorkers(this IEndpointRouteBuilder api) =>
        api.MapGet("workers", (HttpContext http) =>
            http.RequestServices.GetService<ClusterRunner>() is { } runner ? List(runner) : new(null, []))
            .WithSummary("The cluster's workers, and what each has done for this host.").WithTags("Host");

    private static IServiceCollection AddCluster(this IServiceCollection services, ClusterChoice choice)
    {
        var node = choice.Settings();
        node.Check();
        return services.AddSingleton<IRangeRunner>(all => all.GetRequiredService<ClusterRunner>()).AddSingleton(all =>
        {
            var log = all.GetRequiredService<ILogger<ClusterRunner>>();
            return new ClusterRunner(choice, node with { Warn = log.Trouble }, CancellationToken.None);
        });
    }

    private static WorkerList List(ClusterRunner runner) => new(runner.Coordinator.Settings.Cluster.ToString(),
    [
        .. runner.Coordinator.Workers.Select(one =>
            new WorkerView(one.Name, one.Threads, one.Ranges, one.Replications, one.ReplicationsPerSecond)),
    ]);

    [LoggerMessage(Level = LogLevel.Warning, Message = "{Trouble}")]
    private static partial void Trouble(this ILogger log, string trouble);
}

internal sealed record WorkerList(
    [property: Description("The cluster's address, or null if jobs run on the host itself.")]
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)]
    string? Cluster,
    List<WorkerView> Workers);

internal sealed record WorkerView(
    string Name, int Threads, long Ranges, long Replications,
        [property: Description("Over the last five seconds.")] double ReplicationsPerSecond);
