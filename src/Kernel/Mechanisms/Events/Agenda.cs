using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Events;

/// <summary>An event that is to run.</summary>
internal readonly record struct Appointment(int Event, double Time)
{
    /// <summary>Whether it comes from the event's own <c>at</c> or <c>every</c>, not from a trigger that has fired.</summary>
    public bool IsTimer { get; init; }

    /// <summary>The values of its actions, if they were taken when it was triggered.</summary>
    public double[]? Values { get; init; }

    /// <summary>Counts up as appointments are made.</summary>
    public long Serial { get; init; }
}

/// <summary>The events that are to run, in order of time, then of precedence, then as written.</summary>
internal sealed class Agenda(ReplicationState replication, PlannedEvent[] events)
{
    private readonly PriorityQueue<Appointment, double> later = new();
    private readonly PriorityQueue<Appointment, (int Event, long Serial)> due = new();
    private readonly long[] cancelledBefore = new long[events.Length];
    private readonly bool isRanked = events.Any(e => e.Precedence is not null);
    private readonly List<Appointment> rivals = [];
    private readonly int tieStream = OpenTieStream(replication, events);
    private long serial;

    public double Next => due.Count > 0 ? replication.Now : later.TryPeek(out _, out var time) ? time : double.PositiveInfinity;

    /// <summary>The stream that settles equal precedences, or -1. Different constants never tie, so they need none.</summary>
    private static int OpenTieStream(ReplicationState replication, PlannedEvent[] events)
    {
        var ranks = events.Select(e => e.Precedence).OfType<Routine>().ToList();
        var mayTie = ranks.Count > 1
            && (ranks.Exists(rank => !rank.IsConstant) || ranks.DistinctBy(rank => rank.Results[0]).Count() < ranks.Count);
        return mayTie ? replication.Streams.Open("tied events") : -1;
    }

    public void Clear()
    {
        later.Clear();
        due.Clear();
        Array.Clear(cancelledBefore);
        serial = 0;
    }

    public void Add(Appointment appointment)
    {
        if (appointment.Time < double.PositiveInfinity) later.Enqueue(appointment with { Serial = serial++ }, appointment.Time);
    }

    /// <summary>Drops every appointment that an event has.</summary>
    public void Cancel(int e) => cancelledBefore[e] = serial;

    /// <summary>The first of the events that are due now, if any is.</summary>
    public Appointment? TakeDue()
    {
        if (later.Count + due.Count == 0) return null;
        while (later.TryPeek(out _, out var time) && time <= Instant.Latest(replication.Now)) MakeDue(later.Dequeue());
        rivals.Clear();
        while ((isRanked || rivals.Count == 0) && due.TryDequeue(out var next, out _))
        {
            if (next.Serial >= cancelledBefore[next.Event]) rivals.Add(next);
        }

        if (rivals.Count == 0) return null;
        var first = isRanked ? Highest() : 0;
        for (var i = 0; i < rivals.Count; i++)
        {
            if (i != first) MakeDue(rivals[i]);
        }

        return rivals[first];
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        serial = snapshot.SaveOrRestore(serial);
        snapshot.SaveOrRestore(cancelledBefore);
        var all = later.UnorderedItems.Select(item => item.Element)
            .Concat(due.UnorderedItems.Select(item => item.Element)).ToArray();
        var count = snapshot.SaveOrRestore(all.Length);
        later.Clear();
        due.Clear();
        for (var i = 0; i < count; i++)
        {
            var kept = SaveOrRestore(snapshot, snapshot.IsRestoring ? default : all[i]);
            later.Enqueue(kept, kept.Time);
        }
    }

    private Appointment SaveOrRestore(Snapshot snapshot, Appointment old)
    {
        var kept = new Appointment(snapshot.SaveOrRestore(old.Event),
            snapshot.SaveOrRestore(old.Time))
        { IsTimer = snapshot.SaveOrRestore(old.IsTimer), Serial = snapshot.SaveOrRestore(old.Serial) };
        if (!snapshot.SaveOrRestore(old.Values is not null)) return kept;
        var values = old.Values ?? new double[events[kept.Event].ActionCount];
        snapshot.SaveOrRestore(values);
        return kept with { Values = values };
    }

    private void MakeDue(Appointment appointment) => due.Enqueue(appointment, (appointment.Event, appointment.Serial));

    // Events with no precedence come last, as written. Among equal ones, reservoir sampling picks each with equal chance.
    private int Highest()
    {
        var (best, highest, equals) = (0, double.NegativeInfinity, 0);
        for (var i = 0; i < rivals.Count; i++)
        {
            if (events[rivals[i].Event].Precedence?.Evaluate() is not { } rank || rank < highest) continue;
            (highest, equals) = (rank, rank == highest ? equals + 1 : 1);
            if (equals == 1 || (tieStream >= 0 && replication.Streams[tieStream].Uniform() * equals < 1)) best = i;
        }

        return best;
    }
}
