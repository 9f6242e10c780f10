using System.Collections.Concurrent;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using PoissonPlatform.Cluster.Membership;
using PoissonPlatform.Cluster.Wire;

namespace PoissonPlatform.Cluster.Dispatching;

/// <summary>
/// An Orleans client of one worker alone. Once it has failed it stays broken, and the coordinator makes another.
/// </summary>
internal sealed class WorkerConnection
{
    private static readonly TimeSpan TimeToConnect = TimeSpan.FromSeconds(60);
    private readonly TaskCompletionSource<string> broken = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ConcurrentDictionary<string, Lazy<Task<string?>>> sending = [];
    private readonly NodeSettings settings;
    private volatile Greeting? greeting;

    public WorkerConnection(NodeSettings settings, IPEndPoint gateway, WorkerConnection? earlier)
    {
        (this.settings, Gateway) = (settings, gateway);
        (Throughput, EarlierTrouble) = (earlier?.Throughput ?? new(), earlier?.Trouble);

        // It outlives the job that happens to be running, and must not keep that job's context.
        using (ExecutionContext.SuppressFlow()) Closed = Task.Run(Live);
    }

    public IPEndPoint Gateway { get; }

    public IWorkerGrain Grain { get; private set; } = null!;

    public Throughput Throughput { get; }

    public Task Closed { get; }

    public string Name => greeting?.Name ?? Gateway.ToString();

    public int Threads => greeting?.Threads ?? 0;

    public bool IsReady => greeting is not null && !IsBroken;

    public bool IsBroken => broken.Task.IsCompleted;

    /// <summary>Whether it is not yet known if the worker can be used at all.</summary>
    public bool IsUntried => greeting is null && Trouble is null;

    /// <summary>Why it, or else the connection before it, failed.</summary>
    public string? Trouble => IsBroken ? broken.Task.Result : greeting is null ? EarlierTrouble : null;

    /// <summary>Whether the worker answered, and is one that this host must not use.</summary>
    public bool IsRefused { get; private set; }

    public string? EarlierTrouble { get; }

    public void Break(string reason) => broken.TrySetResult(reason);

    /// <summary>Sends a parcel once, however many ranges lack it, and gives the worker's objection if it has one.</summary>
    public async Task<string?> Send(Parcel parcel)
    {
        try
        {
            return await sending.GetOrAdd(parcel.Hash, _ => new(() => Pack(parcel))).Value;
        }
        finally
        {
            sending.TryRemove(parcel.Hash, out _);
        }
    }

    private Task<string?> Pack(Parcel parcel)
    {
        try
        {
            return Grain.Take(parcel.Hash, parcel.Pack());
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return Task.FromResult<string?>($"The host could not read a plugin to send it: {fault.Message}");
        }
    }

    private async Task Live()
    {
        if (settings.Credentials is null && !IPAddress.IsLoopback(Gateway.Address))
        {
            Refuse("it is beyond loopback, which needs --cluster-tls");
            return;
        }

        var host = OrleansHost.Build(settings, services => services.AddOrleansClient(Configure));
        await Task.WhenAny(Connect(host), broken.Task);
        if (greeting is not null) ClusterTelemetry.Workers.Add(1);
        var wasCounted = greeting is not null;
        await broken.Task;
        if (wasCounted) ClusterTelemetry.Workers.Add(-1);
        await OrleansHost.End(host);
    }

    private async Task Connect(IHost host)
    {
        try
        {
            using var patience = new CancellationTokenSource(TimeToConnect);
            await host.StartAsync(patience.Token).WaitAsync(patience.Token);
            Grain = host.Services.GetRequiredService<IGrainFactory>().GetGrain<IWorkerGrain>(0);
            var build = await Grain.Build().WaitAsync(patience.Token);
            if (build == settings.Build) greeting = Packing.Unpack<Greeting>(await Grain.Greet().WaitAsync(patience.Token));
            else Refuse($"it runs an incompatible version, {build}, and this host runs {settings.Build}");
        }
        catch (Exception)
        {
            // Orleans reports a closed port and a failed handshake alike.
            Break(settings.Credentials is null
                ? "it does not answer, or it wants a certificate (--cluster-tls)"
                : "it does not answer, or it does not accept this host's certificate");
        }
    }

    private void Configure(IClientBuilder client)
    {
        client.Configure<ConnectionOptions>(connection => connection.OpenConnectionTimeout = TimeToConnect);
        client.UseStaticClustering(Gateway).UseConnectionRetryFilter((_, _) => Task.FromResult(false));
        if (settings.Credentials is { } credentials) client.UseTls(tls => credentials.Configure(tls, Refuse));
    }

    private void Refuse(string reason)
    {
        IsRefused = true;
        if (broken.TrySetResult(reason)
            && reason != EarlierTrouble) settings.Warn($"The worker at {Gateway} is left out: {reason}.");
    }
}
