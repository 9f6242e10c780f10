using System.Security.Cryptography;
using PoissonPlatform.Cluster;
using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Clustering.Shipping;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Clustering;

/// <summary>A worker's models and plugins. What no range has needed for a while is let go, so that old versions unload.</summary>
internal sealed class SimulationCache : ISimulationCache, IDisposable
{
    private const long KeepMilliseconds = 120_000;
    private readonly Lock gate = new();
    private readonly Dictionary<string, long> lastNeeded = [];
    private readonly Dictionary<string, Lazy<RunOrder>> models = [];
    private readonly List<(byte[] Plan, string Recipe, Lazy<Simulation> Simulation)> recent = [];
    private readonly PluginCache pluginCache = new();
    private readonly int mostRecent;
    private readonly Timer sweeper;

    public SimulationCache(int threads) =>
        (mostRecent, sweeper) = (threads + 8, new(_ => Sweep(), null, KeepMilliseconds / 4, KeepMilliseconds / 4));

    public bool Holds(string hash)
    {
        lock (gate)
        {
            if (!lastNeeded.ContainsKey(hash)) return pluginCache.IsBuiltIn(hash);
            lastNeeded[hash] = Environment.TickCount64;
            return true;
        }
    }

    public void Take(string hash, byte[] parcel)
    {
        var content = Envelope.Open<ParcelContent>(parcel);
        if (content.Plugin is { } plugin) pluginCache.Keep(plugin, hash);
        else if (Convert.ToHexStringLower(SHA256.HashData(parcel)) != hash) throw new IOException("The model arrived damaged.");
        lock (gate)
        {
            if (content.Recipe is { } recipe) models.TryAdd(hash, new(() => Cook(recipe)));
            lastNeeded[hash] = Environment.TickCount64;
        }
    }

    public Simulation Prepare(byte[] plan)
    {
        Lazy<Simulation> simulation;
        lock (gate)
        {
            var known = recent.FindIndex(one => one.Plan.AsSpan().SequenceEqual(plan));
            var entry = known < 0 ? Plan(plan) : recent[known];
            if (known >= 0 || recent.Count == mostRecent) recent.RemoveAt(Math.Max(known, 0));
            recent.Add(entry);
            simulation = entry.Simulation;
        }

        return simulation.Value;
    }

    public void Dispose()
    {
        sweeper.Dispose();
        pluginCache.Dispose();
    }

    private (byte[] Plan, string Recipe, Lazy<Simulation> Simulation) Plan(byte[] plan)
    {
        var (recipe, trial) = Envelope.Open<TrialPlan>(plan);
        var order = models.GetValueOrDefault(recipe) ?? throw new IOException("It no longer has the model.");
        return (plan, recipe, new(() => (trial with { Model = order.Value.Model }).Prepare(order.Value.Lease.Plugins)));
    }

    private RunOrder Cook(Recipe recipe)
    {
        var lease = pluginCache.Lease(recipe.Plugins);
        try
        {
            return new(recipe.Follow(lease), lease);
        }
        catch
        {
            lease.Dispose();
            throw;
        }
    }

    private void Sweep()
    {
        lock (gate)
        {
            var idle = lastNeeded.Where(parcel => Environment.TickCount64 - parcel.Value > KeepMilliseconds).ToList();
            foreach (var (hash, _) in idle)
            {
                lastNeeded.Remove(hash);
                recent.RemoveAll(one => one.Recipe == hash);
                if (models.Remove(hash, out var order) && order.IsValueCreated) order.Value.Lease.Dispose();
                pluginCache.Remove(hash);
            }

            // Unloading waits for a collection, which an idle worker would never come to.
            if (idle.Count > 0) GC.Collect();
        }
    }
}
