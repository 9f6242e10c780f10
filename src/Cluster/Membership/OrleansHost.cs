using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Serialization;

namespace PoissonPlatform.Cluster.Membership;

/// <summary>Builds and ends the Generic Host of one silo or client. The process and its signals belong to the caller.</summary>
internal static class OrleansHost
{
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(5);

    public static IHost Build(NodeSettings settings, Action<IServiceCollection> add)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        settings.Logging?.Invoke(builder.Logging);
        add(builder.Services);
        builder.Services.AddSerializer(serializer => serializer.AddAssembly(typeof(OrleansHost).Assembly))
            .AddSingleton<IHostLifetime, Embedded>()
            .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "poisson")
            .Configure<SiloMessagingOptions>(Widen).Configure<ClientMessagingOptions>(Widen);
        return builder.Build();
    }

    /// <summary>Never throws and never hangs: its peers may be dead, and it may not have started.</summary>
    public static Task End(IHost host) => Task.WhenAny(Task.Delay(2 * TimeToStop), Task.Run(async () =>
    {
        using var patience = new CancellationTokenSource(TimeToStop);
        using (host) await host.StopAsync(patience.Token);
    }));

    // A plugin or a tally travels in one message.
    private static void Widen(MessagingOptions messaging) => messaging.MaxMessageBodySize = 1 << 30;

    private sealed class Embedded : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
