using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>An occurrence that an entity has asked for, and that is withdrawn when the entity ends.</summary>
internal interface IOwned : IDisposable
{
    /// <summary>Whether withdrawing it would still change anything.</summary>
    bool IsOpen { get; }

    /// <summary>Whether it stays when its owner ends, because another entity waits for it.</summary>
    bool IsAwaited { get; }
}

/// <summary>An entity's course: it begins, waits, is woken or interrupted, and ends.</summary>
internal sealed partial class Member(Scheduler scheduler, Population population, Func<Entity, Script> life, long id)
    : Entity, IListener, IAlarm
{
    private const int Uncounted = -1;
    private Script script;
    private Action? continuation;
    private Occurrence? awaited;
    private int alarm = Ranking<IAlarm>.NoSeat;
    private Phase phase = Phase.New;
    private Queue<object?>? interruptions;
    private List<IOwned>? owned;
    private Signal<bool>? ended;
    private bool isOver;

    private enum Phase : byte
    {
        New,
        Running,
        Waiting,
        Ready,
    }

    public Population Population => population;

    /// <summary>Where it stands among its process's members, if it is one.</summary>
    public int Place { get; set; } = Uncounted;

    public bool IsInterrupted => interruptions is { Count: > 0 };

    public override bool IsAlive => !isOver;

    public override Occurrence Ended
    {
        get
        {
            ended ??= new Signal<bool>(scheduler);
            if (isOver && !ended.HasHappened) ended.Raise(true);
            return ended;
        }
    }

    /// <summary>Runs its code up to its next wait.</summary>
    public void Run()
    {
        if (isOver) return;
        var next = continuation;
        (phase, continuation) = (Phase.Running, null);
        if (next is null) script = life(this);
        else next();
        if (!script.IsCompleted) return;

        script.GetResult();
        if (phase != Phase.Running)
            throw scheduler.Fail("returns while a script that it called is still waiting. Await that script, or Start it");
        End();
    }

    public void Park(Action then, double until)
    {
        if (Park(then) && until < double.PositiveInfinity) alarm = scheduler.Calendar.Add(until, this);
    }

    public void Park(Action then, Occurrence until)
    {
        if (Park(then)) (awaited = until).Add(this);
    }

    public void Ring() => Wake();

    public void Hear(Occurrence occurrence)
    {
        awaited = null;
        Wake();
    }

    public override void Interrupt(object? cause = null)
    {
        if (isOver) return;
        (interruptions ??= []).Enqueue(cause);
        if (phase == Phase.Waiting) Wake();
    }

    public void ThrowIfInterrupted()
    {
        if (IsInterrupted) throw new Interruption(interruptions!.Dequeue());
    }

    public override void End()
    {
        if (isOver) return;
        (isOver, continuation) = (true, null);
        StopWaiting();
        scheduler.Living--;
        if (Place != Uncounted) population.Remove(this);

        // The last made goes first, as with nested usings, so a junction lets go of its parts before they are looked at.
        for (var i = (owned?.Count ?? 0) - 1; i >= 0; i--)
        {
            if (owned![i].IsOpen && !owned[i].IsAwaited) owned[i].Dispose();
        }

        owned = null;
        ended?.Raise(true);
    }

    public T Own<T>(T occurrence) where T : IOwned
    {
        scheduler.Tick();
        owned ??= [];

        // The closed are dropped when the list is full, and it grows unless that halves it, so the cost of each stays constant.
        if (owned.Count == owned.Capacity && owned.RemoveAll(each => !each.IsOpen) < owned.Count) owned.Capacity *= 2;
        if (owned.Count >= Limits.Entities) throw scheduler.Fail($"has more than {Limits.Entities} requests and timers standing");
        if (isOver) occurrence.Dispose();
        else owned.Add(occurrence);
        return occurrence;
    }

    private bool Park(Action then)
    {
        if (isOver) return false;
        if (phase != Phase.Running)
            throw scheduler.Fail("waits for two things at once. Await each script that it calls, or Start it");
        (phase, continuation) = (Phase.Waiting, then);
        return true;
    }

    private void Wake()
    {
        StopWaiting();
        phase = Phase.Ready;
        scheduler.Wake(this);
    }

    private void StopWaiting()
    {
        scheduler.Calendar.Remove(ref alarm);
        awaited?.Remove(this);
        awaited = null;
    }
}
