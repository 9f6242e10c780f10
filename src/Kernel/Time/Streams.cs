using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Time;

/// <summary>A replication's random streams: one for each source of randomness, keyed by its name.</summary>
internal sealed class Streams(Plan plan)
{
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

    /// <summary>How a stream begins in a replication.</summary>
    public StreamState First(int stream, long replication) =>
        Generator.Start(plan.Settings.Seed!.Value, sources[stream], replication);

    /// <summary>How a stream that is first named during a run begins. Its user holds its state.</summary>
    public StreamState First(string key, long replication) => Generator.Start(plan.Settings.Seed!.Value, Hash(key), replication);

    public void Seed(long replication)
    {
        for (var stream = 0; stream < sources.Count; stream++) State(stream) = First(stream, replication);
    }

    public void SaveOrRestore(Snapshot snapshot) => snapshot.SaveOrRestore(States);

    // FNV-1a over UTF-16 units. Results depend on it, so it must never change.
    private static ulong Hash(string key)
    {
        var hash = 0xcbf29ce484222325;
        foreach (var unit in key) hash = (hash ^ unit) * 0x100000001b3;
        return hash;
    }
}
