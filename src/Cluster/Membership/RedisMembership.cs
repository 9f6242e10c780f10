using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;
using Orleans.Messaging;
using StackExchange.Redis;

namespace PoissonPlatform.Cluster.Membership;

/// <summary>Reads Orleans' membership table in Redis, without joining.</summary>
internal sealed class RedisMembership : IDisposable
{
    private const int PatienceMilliseconds = 10_000;
    private readonly ConnectionMultiplexer redis;
    private readonly IHost services;

    private RedisMembership(NodeSettings settings, ConnectionMultiplexer redis)
    {
        this.redis = redis;
        services = OrleansHost.Build(settings, all => all.AddOrleansClient(client => client.UseRedisClustering(options =>
        {
            Configure(options, settings);
            options.CreateMultiplexer = _ => Task.FromResult<(IConnectionMultiplexer, bool)>((redis, true));
        })));
    }

    private IGatewayListProvider Table => services.Services.GetRequiredService<IGatewayListProvider>();

    /// <exception cref="ClusterException">Redis does not answer, or refuses.</exception>
    public static async Task<RedisMembership> Open(NodeSettings settings, CancellationToken cancellation)
    {
        RedisMembership? membership = null;
        try
        {
            membership = new(settings, await ConnectionMultiplexer.ConnectAsync(Options(settings)).WaitAsync(cancellation));
            await membership.Table.InitializeGatewayListProviderAsync(cancellation);
            return membership;
        }
        catch (Exception fault) when (fault is RedisException or TimeoutException or RedisClusteringException)
        {
            membership?.Dispose();
            throw new ClusterException($"Redis cannot be reached at {settings.Cluster}. " + fault switch
            {
                RedisConnectionException { FailureType: ConnectionFailureType.AuthenticationFailure } =>
                    "It refused the password or the certificate.",
                RedisServerException => $"It answered: {fault.Message}",
                _ => "Check that redis-server runs there, and the port and the password.",
            });
        }
    }

    public static void Configure(RedisClusteringOptions options, NodeSettings settings) =>
        options.ConfigurationOptions = Options(settings);

    /// <summary>Where the active workers listen for hosts, or null while Redis cannot say.</summary>
    public async Task<IPEndPoint[]?> Read(CancellationToken cancellation)
    {
        try
        {
            return [.. (await Table.GetGatewaysAsync(cancellation))
                .Select(url => new IPEndPoint(IPAddress.Parse(url.DnsSafeHost), url.Port))];
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            // A Redis that answers, but has no table, has restarted empty.
            return fault is RedisException or TimeoutException ? null : [];
        }
    }

    public void Dispose()
    {
        services.Dispose();
        redis.Dispose();
    }

    private static ConfigurationOptions Options(NodeSettings settings)
    {
        var address = settings.Cluster;
        var options = new ConfigurationOptions
        {
            EndPoints = { { address.Host, address.Port } },
            User = address.User,
            Password = address.Password,
            DefaultDatabase = address.Database,
            Ssl = address.Scheme == "rediss",
            ConnectRetry = 1,
            ConnectTimeout = PatienceMilliseconds,
            AsyncTimeout = PatienceMilliseconds,
        };
        if (options.Ssl && settings.Credentials is { } credentials)
        {
            options.SslClientAuthenticationOptions = host =>
                new()
                {
                    TargetHost = host,
                    ClientCertificates = [credentials.Own],
                    CertificateChainPolicy = credentials.Policy()
                };
        }

        return options;
    }
}
