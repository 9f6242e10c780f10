using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Clustering;
using PoissonPlatform.Host.Http;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Jobs.Runs;
using PoissonPlatform.Host.Jobs.Scheduling;
using PoissonPlatform.Host.Jobs.Storage;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Host.Studies;
using PoissonPlatform.Host.Telemetry;

namespace PoissonPlatform.Host.Serving;

/// <summary>Puts the long-lived host together.</summary>
internal static class Server
{
    /// <param name="configuration">From <see cref="ServeConfiguration"/>.</param>
    /// <param name="amend">Adds kinds of job, or replaces the <see cref="IRangeRunner"/>.</param>
    /// <exception cref="ModelException">A setting is wrong or unsafe, or the data folder cannot be used.</exception>
    public static WebApplication Build(IConfiguration configuration, Action<IServiceCollection>? amend = null)
    {
        var settings = ServeSettings.From(configuration);
        CheckAddresses(settings, configuration);
        string[] folders =
        [
            CatalogOptions.BuiltIn, .. ServeSettings.List(settings.Plugins).Select(CommandLine.PluginsOption.FullPath),
        ];

        // The empty builder reads no settings of its own, and watches no folder.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Configuration.AddConfiguration(configuration)
            .AddInMemoryCollection([new(WebHostDefaults.ServerUrlsKey, settings.Urls)]);
        builder.WebHost.UseKestrel(kestrel =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) =
                (false, Math.Min(ServeSettings.Bytes(settings.RequestMegabytes), 1 << 30));
            kestrel.Configure(configuration.GetSection("Kestrel"));
        });
        builder.Services.AddSystemd().Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(10));
        builder.AddTelemetry();
        AddJobs(builder.Services, settings, folders);
        builder.Services.AddSingleton(settings).AddCluster(settings).AddApi();
        amend?.Invoke(builder.Services);

        var app = builder.Build();
        try
        {
            app.UseApi();
            return app;
        }
        catch
        {
            ((IDisposable)app).Dispose();
            throw;
        }
    }

    // Services start in this order and stop in the reverse: plugins are loaded before jobs resume, and outlive them.
    private static void AddJobs(IServiceCollection services, ServeSettings settings, string[] folders) => services
        .AddSingleton(_ => new DataFolder(settings.Data))
        .AddSingleton(all => new JobStore(
            all.GetRequiredService<DataFolder>().Jobs, ServeSettings.Bytes(settings.StoreMegabytes)))
        .AddSingleton(all => new PluginCatalog(
            new(folders) { Store = all.GetRequiredService<DataFolder>().PluginVersions, CheckModel = ModelCheck.WithDefaults }))
        .AddSingleton<PluginWatcher>().AddHostedService(all => all.GetRequiredService<PluginWatcher>())
        .AddSingleton<JobQueue>().AddHostedService(all => all.GetRequiredService<JobQueue>())
        .AddHostedService<JobLimitMonitor>().AddHostedService<JobCleaner>()
        .AddSingleton<Scheduler>().AddSingleton<Planners>()
        .AddSingleton<IRangeRunner, LocalRunner>()
        .AddSingleton<JobKind, RunKind>().AddStudies();

    private static void CheckAddresses(ServeSettings settings, IConfiguration configuration)
    {
        if (configuration.GetSection("Kestrel:Endpoints").Exists())
            throw new ModelException("The setting Kestrel:Endpoints is not supported. Give the addresses in Urls.");
        foreach (var url in ServeSettings.List(settings.Urls) is [_, ..] urls ? urls : [settings.Urls])
        {
            if (!IsAddress(url)) throw new ModelException($"--urls: '{url}' is not an address such as http://127.0.0.1:5080.");
            if (settings.Token == "" && !AccessFilter.IsLoopbackUrl(url))
                throw new ModelException(
                    $"Other machines could reach {url}, so it needs a token. Set POISSON_TOKEN to a long random text.");
        }
    }

    private static bool IsAddress(string url)
    {
        try
        {
            var address = BindingAddress.Parse(url);
            return address is { Scheme: "http" or "https", PathBase: "", Port: >= 0 and <= ushort.MaxValue }
                && (address.IsUnixPipe || address.Host is "*" or "+"
                    || Uri.CheckHostName(address.Host) != UriHostNameType.Unknown);
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
