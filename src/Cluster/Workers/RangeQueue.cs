using System.Collections.Concurrent;
using System.Diagnostics;
using PoissonPlatform.Cluster.Wire;

namespace PoissonPlatform.Cluster.Workers;

/// <summary>
/// A worker's threads, and the ranges of all hosts in the order of their coming. Each range runs on one thread.
/// </summary>
internal sealed class RangeQueue : IDisposable
{
    // Reading and planning a model recurse, and the default stack differs tenfold between systems.
    private const int StackBytes = 64 << 20;
    private static readonly TimeSpan LongestAnswer = TimeSpan.FromSeconds(1);

    // A range that no one has asked after for this long belongs to a host that has died.
    private static readonly TimeSpan Forsaken = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<Guid, Entry> entries = [];
    private readonly BlockingCollection<Entry> waiting = [];
    private readonly ISimulationCache simulations;
    private readonly Timer sweeper;

    public RangeQueue(Greeting greeting, ISimulationCache simulations)
    {
        (Greeting, this.simulations) = (greeting, simulations);
        sweeper = new(_ => DropUnasked(Forsaken), null, LongestAnswer, LongestAnswer);
        for (var i = 0; i < greeting.Threads; i++)
            new Thread(Work, StackBytes) { IsBackground = true, Name = "Poisson range" }.UnsafeStart();
    }

    public Greeting Greeting { get; }

    public async Task<Reply> Ask(Order order)
    {
        if (!entries.TryGetValue(order.Id, out var entry)) waiting.Add(entries[order.Id] = entry = new(order));
        entry.Asked = Stopwatch.GetTimestamp();
        await ((Task)entry.Ended.Task.WaitAsync(LongestAnswer)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!entry.Ended.Task.IsCompleted) return new(RangeState.Running) { Share = entry.Share };
        entries.TryRemove(order.Id, out _);
        return await entry.Ended.Task;
    }

    public void Drop(Guid order)
    {
        if (!entries.TryRemove(order, out var entry)) return;
        entry.Ended.TrySetResult(new(RangeState.Lost));
        entry.Stop.Cancel();
    }

    public void DropUnasked(TimeSpan since)
    {
        foreach (var (id, entry) in entries)
        {
            if (Stopwatch.GetElapsedTime(entry.Asked) >= since) Drop(id);
        }
    }

    public void Dispose()
    {
        sweeper.Dispose();
        waiting.CompleteAdding();
        DropUnasked(TimeSpan.Zero);
    }

    private void Work()
    {
        foreach (var entry in waiting.GetConsumingEnumerable())
        {
            if (!entry.Stop.IsCancellationRequested) entry.Ended.TrySetResult(Run(entry));
        }
    }

    private Reply Run(Entry entry)
    {
        var order = entry.Order;
        using var span = ClusterTelemetry.OfRange(order, Greeting.Name);
        try
        {
            var simulation = simulations.Prepare(order.Plan);
            var rows = order.KeepsRows ? new PackedRows(simulation.Shape, order.First, order.Count) : null;
            var began = Stopwatch.GetTimestamp();
            var tally = simulation.RunRange(order.First, order.Count,
                new() { Cancellation = entry.Stop.Token, Progress = entry, Sink = rows });
            return new(RangeState.Done)
            {
                Seconds = Stopwatch.GetElapsedTime(began).TotalSeconds,
                Tally = tally.ToBytes(),
                Rows = rows?.Bytes
            };
        }
        catch (OperationCanceledException) when (entry.Stop.IsCancellationRequested)
        {
            return new(RangeState.Lost);
        }
        catch (Exception fault)
        {
            span?.SetStatus(ActivityStatusCode.Error, fault.Message);
            return new(RangeState.Failed) { Failure = Failure.Of(fault) };
        }
    }

    private sealed class Entry(Order order) : IProgress<double>
    {
        public Order Order => order;

        public CancellationTokenSource Stop { get; } = new();

        public TaskCompletionSource<Reply> Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public long Asked { get; set; } = Stopwatch.GetTimestamp();

        public double Share { get; private set; }

        public void Report(double value) => Share = value;
    }
}
