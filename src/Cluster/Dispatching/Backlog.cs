using PoissonPlatform.Cluster.Wire;

namespace PoissonPlatform.Cluster.Dispatching;

/// <summary>
/// A range of an errand. It is cut once and keeps its bounds however often it is handed out, so it counts once.
/// </summary>
internal sealed class Piece(OpenErrand errand, long first, long count)
{
    public OpenErrand Errand => errand;

    public long First => first;

    public long Count => count;

    public List<Flight> Flights { get; } = [];

    public int Losses { get; set; }
}

/// <summary>An errand whose turn has come: what is left to cut, and the rows that wait for earlier ones.</summary>
internal sealed class OpenErrand(Errand errand)
{
    private const long RowBytesOfRange = 8 << 20, RowBytesHeld = 256 << 20;

    // Lanes drain at the end of a range, so it should fill them several times.
    private const int LeastFillings = 4;

    private readonly List<(long First, long End)> uncut = [.. errand.Wanted.Where(range => range.End > range.First)];
    private readonly Queue<Piece> undelivered = [];
    private readonly Dictionary<Piece, byte[]> rows = [];
    private readonly long rowBytes = Math.Max(1, PackedRows.BytesOfOne(errand.Simulation.Shape));
    private long heldBytes;

    public Errand Errand => errand;

    public long Total { get; } = errand.Wanted.Sum(range => range.End - range.First);

    public long Uncut => uncut.Sum(range => range.End - range.First);

    public long Least { get; } = errand.Simulation.Execution.Lanes is > 1 and var lanes ? LeastFillings * lanes : 1;

    /// <summary>The next range, or null while too many rows wait for a late one.</summary>
    public Piece? Cut(long most)
    {
        if (heldBytes > RowBytesHeld) return null;
        if (errand.Sink is not null) most = Math.Min(most, Math.Max(1, RowBytesOfRange / rowBytes));
        var (first, end) = uncut[0];
        var piece = new Piece(this, first, Math.Min(most, end - first));
        if (first + piece.Count == end) uncut.RemoveAt(0);
        else uncut[0] = (first + piece.Count, end);
        if (errand.Sink is not null) undelivered.Enqueue(piece);
        return piece;
    }

    public void Count(Piece piece, Reply reply)
    {
        if (errand.Sink is { } sink)
        {
            heldBytes += (rows[piece] = reply.Rows!).Length;
            while (undelivered.TryPeek(out var next) && rows.Remove(next, out var bytes))
            {
                new PackedRows(errand.Simulation.Shape, next.First, bytes).Deliver(undelivered.Dequeue().Count, sink);
                heldBytes -= bytes.Length;
            }
        }

        errand.Count(piece.First, errand.Simulation.ReadTally(reply.Tally!));
    }
}

/// <summary>The ranges of a batch of errands, in order, and the first failure in that order.</summary>
internal sealed class Backlog(int errands, Func<int, Errand> make)
{
    private OpenErrand? current;
    private int opened;
    private double counted;

    /// <summary>Those that are cut but not yet counted, in order.</summary>
    public List<Piece> Open { get; } = [];

    /// <summary>It is final once <see cref="Open"/> is empty, because an earlier range may yet fail.</summary>
    public Exception? Failure { get; private set; }

    public bool IsDone => Open.Count == 0 && Current() is null;

    public double Progress =>
        (counted + Open.Sum(piece =>
            piece.Flights.Select(flight => flight.Share).DefaultIfEmpty().Max() * Weight(piece))) / errands;

    /// <summary>
    /// Cuts the next range, of a size that is fair to the other threads. Later errands are taken to be like this one.
    /// </summary>
    /// <param name="wanted">The size that would take the time aimed at.</param>
    /// <param name="worthwhile">The size below which a range is mostly overhead.</param>
    /// <param name="threads">The threads of all the workers.</param>
    public Piece? Cut(double wanted, double worthwhile, int threads)
    {
        if (Current() is not { } errand) return null;

        // Guided self-scheduling: ranges shrink towards the end, so all threads finish together.
        var left = errand.Uncut + (double)errand.Total * (errands - opened);
        var least = Math.Min(Math.Max(worthwhile, errand.Least), (double)errand.Total * errands / threads);
        var piece = errand.Cut((long)Math.Ceiling(Math.Max(least, Math.Min(wanted, left / (3 * threads)))));
        if (piece is not null) Open.Add(piece);
        return piece;
    }

    public void Count(Piece piece, Reply reply)
    {
        Open.Remove(piece);
        counted += Weight(piece);
        piece.Errand.Count(piece, reply);
    }

    /// <summary>Gives up a range and all after it, and gives those.</summary>
    public List<Piece> Fail(Piece piece, Exception failure)
    {
        var dropped = Open[Open.IndexOf(piece)..];
        Open.RemoveRange(Open.Count - dropped.Count, dropped.Count);
        Failure = failure;
        return dropped;
    }

    private static double Weight(Piece piece) => (double)piece.Count / piece.Errand.Total;

    private OpenErrand? Current()
    {
        try
        {
            while (Failure is null && current is not { Uncut: > 0 } && opened < errands) current = new(make(opened++));
        }
        catch (ModelException mistake)
        {
            Failure = mistake;
        }

        return Failure is null && current is { Uncut: > 0 } ? current : null;
    }
}
