namespace PoissonPlatform.Host.Plugins;

/// <summary>
/// Keeps a long-lived host's catalog up to date. It polls, because change notices are lost on network and container mounts
/// and when a folder is renamed into place.
/// </summary>
internal sealed partial class PluginWatcher(PluginCatalog catalog, ILogger<PluginWatcher> log) : BackgroundService
{
    private const int CollectionsPerUnload = 3;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private int lingering;
    private int collectionsDue;

    /// <summary>Raised for each load, refusal and removal.</summary>
    public event Action<PluginChange>? Changed;

    /// <summary>The catalog's count at the last look, which can be read without waiting for a plugin to load.</summary>
    public int Lingering => lingering;

    /// <summary>Loads what is there, so that services started after this one find it.</summary>
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        Look(settle: false);
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            Look(settle: true);
            Collect();
        }
    }

    private void Look(bool settle)
    {
        try
        {
            foreach (var change in catalog.Refresh(settle))
            {
                LogChange(change.Outcome == PluginOutcome.Refused
                    ? LogLevel.Warning
                    : LogLevel.Information, change.Name, change.Outcome, change.Detail);
                Changed?.Invoke(change);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            LogUnreadable(fault.Message);
        }
    }

    // Unloading takes a few full collections, and a host that allocates little may not have one for days.
    private void Collect()
    {
        var (before, now) = (lingering, catalog.Lingering);
        lingering = now;
        if (now != before) collectionsDue = CollectionsPerUnload;
        if (now == 0 || collectionsDue == 0) return;
        collectionsDue--;
        GC.Collect();
    }

    [LoggerMessage(Message = "Plugin {Name}: {Outcome} {Detail}")]
    private partial void LogChange(LogLevel level, string name, PluginOutcome outcome, string detail);

    [LoggerMessage(LogLevel.Warning, "A plugins folder could not be read: {Cause}")]
    private partial void LogUnreadable(string cause);
}
