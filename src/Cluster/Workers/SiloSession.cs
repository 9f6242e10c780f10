using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using PoissonPlatform.Cluster.Membership;

namespace PoissonPlatform.Cluster.Workers;

/// <summary>One Orleans silo, from joining until it leaves or the others vote it out.</summary>
internal sealed class SiloSession : IFatalErrorHandler, IAsyncDisposable
{
    private const string Unanswered = "some other worker does not answer. Check that all can reach each other's ports, " +
        "and that all have certificates of one authority, or none";

    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(30), TimeToJoin = TimeSpan.FromMinutes(3);
    private readonly TaskCompletionSource evicted = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<string> rejection = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly NodeSettings settings;
    private readonly IHost host;

    public SiloSession(NodeSettings settings, RangeQueue queue, ISimulationCache simulations)
    {
        (this.settings, Ports) = (settings, Ports.Choose(settings));
        host = OrleansHost.Build(settings, services => services.AddOrleans(Configure)
            .AddSingleton(settings).AddSingleton(queue).AddSingleton(simulations).AddSingleton<IFatalErrorHandler>(this));
    }

    public Ports Ports { get; }

    public Task Evicted => evicted.Task;

    /// <summary>Gives false if another process took one of its ports first, or it was so slow that it was voted out.</summary>
    /// <exception cref="ClusterException">It could not join.</exception>
    public async Task<bool> Join(CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(TimeToJoin);
        var started = Task.Run(() => host.StartAsync(patience.Token), cancellation).WaitAsync(patience.Token);
        var settled = Task.WhenAny(started, rejection.Task, Evicted);
        if (await Task.WhenAny(settled, Task.Delay(Slow, CancellationToken.None)) != settled)
            settings.Warn($"The worker is still waiting to join, because {Unanswered}.");
        await settled;
        if (started.IsCompletedSuccessfully) return true;
        var fault = started.Exception?.GetBaseException();
        await patience.CancelAsync();
        cancellation.ThrowIfCancellationRequested();
        if (!rejection.Task.IsCompleted && (Evicted.IsCompleted || fault is AddressInUseException or SocketException))
            return false;
        var cause = rejection.Task.IsCompleted ? await rejection.Task : fault?.Message.TrimEnd('.') ?? Unanswered;
        throw new ClusterException($"The worker could not join {settings.Cluster}: {cause}.");
    }

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    // Orleans would end the process. A worker keeps nothing that the cluster relies on, so it can join again instead.
    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        evicted.TrySetResult();

    public async ValueTask DisposeAsync() => await OrleansHost.End(host);

    private void Configure(ISiloBuilder silo)
    {
        if (settings.Cluster.IsTrial) silo.UseDevelopmentClustering(new IPEndPoint(IPAddress.Loopback, settings.Cluster.Port));
        else silo.UseRedisClustering(options => RedisMembership.Configure(options, settings));
        silo.ConfigureEndpoints(Ports.Silo.Address, Ports.Silo.Port, Ports.Gateway.Port);
        if (settings.Credentials is { } credentials) silo.UseTls(tls => credentials.Configure(tls, Rejected));

        // A newcomer must reach every worker that has lately said it is alive, so a dead one holds it up for three such periods.
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
        });
    }

    private void Rejected(string reason)
    {
        if (rejection.TrySetResult(reason)
            && host.Services.GetRequiredService<ISiloStatusOracle>().CurrentStatus == SiloStatus.Active)
            settings.Warn($"A node was turned away: {reason}.");
    }
}
