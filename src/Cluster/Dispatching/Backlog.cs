using PoissonPlatform.Cluster.Wire;

namespace PoissonPlatform.Cluster.Dispatching;

/// <summary>
/// A range of a request. It is cut once and keeps its bounds however often it is handed out, so it counts once.
/// </summary>
internal sealed class WorkRange(OpenRequest request, long first, long count)
{
    public OpenRequest Owner => request;

    public long First => first;

    public long Count => count;

    public List<RangeAttempt> Attempts { get; } = [];

    public int Losses { get; set; }
}

/// <summary>A request whose turn has come: what is left to cut, and the rows that wait for earlier ones.</summary>
internal sealed class OpenRequest(EnsembleRequest request)
{
    private const long RowBytesOfRange = 8 << 20, RowBytesHeld = 256 << 20;

    // Lanes drain at the end of a range, so it should fill them several times.
    private const int LeastFillings = 4;

    private readonly List<(long First, long End)> uncut = [.. request.Wanted.Where(range => range.End > range.First)];
    private readonly Queue<WorkRange> undelivered = [];
    private readonly Dictionary<WorkRange, byte[]> rows = [];
    private readonly long rowBytes = Math.Max(1, PackedRows.BytesOfOne(request.Simulation.Shape));
    private long heldBytes;

    public EnsembleRequest Request => request;

    public long Total { get; } = request.Wanted.Sum(range => range.End - range.First);

    public long Uncut => uncut.Sum(range => range.End - range.First);

    public long Least { get; } = request.Simulation.Execution.Lanes is > 1 and var lanes ? LeastFillings * lanes : 1;

    /// <summary>The next range, or null while too many rows wait for a late one.</summary>
    public WorkRange? Cut(long most)
    {
        if (heldBytes > RowBytesHeld) return null;
        if (request.Sink is not null) most = Math.Min(most, Math.Max(1, RowBytesOfRange / rowBytes));
        var (first, end) = uncut[0];
        var range = new WorkRange(this, first, Math.Min(most, end - first));
        if (first + range.Count == end) uncut.RemoveAt(0);
        else uncut[0] = (first + range.Count, end);
        if (request.Sink is not null) undelivered.Enqueue(range);
        return range;
    }

    public void Count(WorkRange range, Reply reply)
    {
        if (request.Sink is { } sink)
        {
            heldBytes += (rows[range] = reply.Rows!).Length;
            while (undelivered.TryPeek(out var next) && rows.Remove(next, out var bytes))
            {
                new PackedRows(request.Simulation.Shape, next.First, bytes).Deliver(undelivered.Dequeue().Count, sink);
                heldBytes -= bytes.Length;
            }
        }

        request.Count(range.First, request.Simulation.ReadTally(reply.Tally!));
    }
}

/// <summary>The ranges of a batch of requests, in order, and the first failure in that order.</summary>
internal sealed class Backlog(int requests, Func<int, EnsembleRequest> make)
{
    private OpenRequest? current;
    private int opened;
    private double counted;

    /// <summary>Those that are cut but not yet counted, in order.</summary>
    public List<WorkRange> Open { get; } = [];

    /// <summary>It is final once <see cref="Open"/> is empty, because an earlier range may yet fail.</summary>
    public Exception? Failure { get; private set; }

    public bool IsDone => Open.Count == 0 && Current() is null;

    public double Progress =>
        (counted + Open.Sum(range =>
            range.Attempts.Select(attempt => attempt.Share).DefaultIfEmpty().Max() * Weight(range))) / requests;

    /// <summary>
    /// Cuts the next range, of a size that is fair to the other threads. Later requests are taken to be like this one.
    /// </summary>
    /// <param name="wanted">The size that would take the time aimed at.</param>
    /// <param name="worthwhile">The size below which a range is mostly overhead.</param>
    /// <param name="threads">The threads of all the workers.</param>
    public WorkRange? Cut(double wanted, double worthwhile, int threads)
    {
        if (Current() is not { } request) return null;

        // Guided self-scheduling: ranges shrink towards the end, so all threads finish together.
        var left = request.Uncut + (double)request.Total * (requests - opened);
        var least = Math.Min(Math.Max(worthwhile, request.Least), (double)request.Total * requests / threads);
        var range = request.Cut((long)Math.Ceiling(Math.Max(least, Math.Min(wanted, left / (3 * threads)))));
        if (range is not null) Open.Add(range);
        return range;
    }

    public void Count(WorkRange range, Reply reply)
    {
        Open.Remove(range);
        counted += Weight(range);
        range.Owner.Count(range, reply);
    }

    /// <summary>Gives up a range and all after it, and gives those.</summary>
    public List<WorkRange> Fail(WorkRange range, Exception failure)
    {
        var dropped = Open[Open.IndexOf(range)..];
        Open.RemoveRange(Open.Count - dropped.Count, dropped.Count);
        Failure = failure;
        return dropped;
    }

    private static double Weight(WorkRange range) => (double)range.Count / range.Owner.Total;

    private OpenRequest? Current()
    {
        try
        {
            while (Failure is null && current is not { Uncut: > 0 } && opened < requests) current = new(make(opened++));
        }
        catch (ModelException mistake)
        {
            Failure = mistake;
        }

        return Failure is null && current is { Uncut: > 0 } ? current : null;
    }
}
