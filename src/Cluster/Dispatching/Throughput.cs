namespace PoissonPlatform.Cluster.Dispatching;

/// <summary>What one worker has done for this host, over all jobs.</summary>
internal sealed class Throughput
{
    private const long WindowMilliseconds = 5000;
    private readonly Lock gate = new();
    private readonly Queue<(long Time, long Count)> recent = [];
    private long ranges;
    private long replications;

    public void Add(long count)
    {
        lock (gate)
        {
            (ranges, replications) = (ranges + 1, replications + count);
            recent.Enqueue((Environment.TickCount64, count));
            Forget();
        }
    }

    public WorkerStatus Status(string name, int threads)
    {
        lock (gate)
        {
            Forget();
            return new(name, threads, ranges, replications, recent.Sum(range => range.Count) * 1000.0 / WindowMilliseconds);
        }
    }

    private void Forget()
    {
        while (recent.TryPeek(out var oldest) && Environment.TickCount64 - oldest.Time > WindowMilliseconds) recent.Dequeue();
    }
}
