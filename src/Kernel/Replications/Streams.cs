using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>A replication's random streams: one for each source of randomness, keyed by its name.</summary>
internal sealed class Streams(Plan plan)
{
    private readonly ulong seed = plan.Settings.Seed!.Value;
    private readonly List<ulong> sources = [];
    private readonly List<StreamState> states = [];

    public IGenerator Generator { get; } = plan.Generator;

    public ISampler Sampler { get; } = plan.Sampler;

    public int Count => sources.Count;

    public RandomStream this[int stream] => new(Generator, Sampler, ref State(stream));

    public Span<StreamState> States => CollectionsMarshal.AsSpan(states);

    public ref StreamState State(int stream) => ref States[stream];

    /// <summary>Adds a stream while the mechanisms are being planned, and gives its number.</summary>
    public int Open(string key)
    {
        sources.Add(Hash(key));
        states.Add(default);
        return sources.Count - 1;
    }

    /// <summary>How a stream begins in a replication, given the <see cref="Hash"/> of its key.</summary>
    public StreamState First(ulong source, long replication) => Generator.Start(seed, source, replication);

    /// <summary>How a stream that is first named during a run begins. Its user holds its state.</summary>
    public StreamState First(string key, long replication) => First(Hash(key), replication);

    public void Seed(long replication)
    {
        for (var stream = 0; stream < sources.Count; stream++) State(stream) = First(sources[stream], replication);
    }

    public void SaveOrRestore(Snapshot snapshot) => snapshot.SaveOrRestore(States);

    /// <summary>FNV-1a over UTF-16 units. Results depend on it, so it must never change.</summary>
    public static ulong Hash(string key)
    {
        var hash = 0xcbf29ce484222325;
        foreach (var unit in key) hash = (hash ^ unit) * 0x100000001b3;
        return hash;
    }
}
