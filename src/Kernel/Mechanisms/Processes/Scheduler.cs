using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>Something in the calendar. Ringing takes it out.</summary>
internal interface IAlarm
{
    void Ring();
}

/// <summary>
/// Runs a replication's processes. In an instant, what they watch is reviewed first; then the ready run, in the order in which
/// they became so; then the next alarm rings. One entity runs at a turn, so earlier mechanisms answer before the next does.
/// </summary>
internal sealed class Scheduler : ScalarMechanism, IScheduler
{
    // A crowd may all act at one instant, so each living entity raises the limit on steps there.
    private const long StepsOfEach = 100;

    private readonly Queue<Member> ready = [];
    private readonly Queue<Threshold> stale = [];
    private readonly Dictionary<string, Population> populations = [];
    private Member? current;
    private long made;
    private double instant;
    private long calls;

    // User code can catch an exception, so a fault is also kept here, and ends the replication when the entity next waits.
    private SimulationException? fault;

    private Scheduler(ReplicationState replication)
    {
        Replication = replication;
        foreach (var process in replication.Plan.Model.Processes.OrderBy(process => process.Name, StringComparer.Ordinal))
            populations[process.Name] = new Population(this, process);
        (Surroundings, Facilities, Chances) = (new Surroundings(this), new Facilities(this), new Chances(this));
    }

    public ReplicationState Replication { get; }

    public Surroundings Surroundings { get; }

    public Facilities Facilities { get; }

    public Chances Chances { get; }

    public Ranking<IAlarm> Calendar { get; } = new();

    /// <summary>The entities that are alive, counted by a stock or not.</summary>
    public int Living { get; set; }

    /// <summary>The entity whose code is running.</summary>
    public Member Current =>
        current ?? throw new InvalidOperationException("An entity is used outside the replication that it lives in.");

    /// <summary>The local variables of a script cannot be written down.</summary>
    public override bool CanSave => false;

    public static IEnumerable<ScalarMechanism> For(ReplicationState replication) =>
        replication.Plan.Model.Processes.IsEmpty ? [] : [new Scheduler(replication)];

    public override void Start()
    {
        ready.Clear();
        stale.Clear();
        Calendar.Clear();
        (current, fault, made, Living, instant, calls) = (null, null, 0, 0, Replication.Now, 0);
        Surroundings.Start();
        Facilities.Start();
        Chances.Start();
        foreach (var population in populations.Values) population.Start();
        Schedule();
    }

    public override void Fire()
    {
        var latest = Instant.Latest(Replication.Now);
        if (Replication.Now > Instant.Latest(instant)) (instant, calls) = (Replication.Now, 0);
        while (stale.TryDequeue(out var threshold)) threshold.Review();
        if (ready.Count == 0 && Calendar.Least <= latest) Calendar.First.Ring();
        if (ready.TryDequeue(out var member)) Run(member);
        Schedule();
    }

    public override void SaveOrRestore(Snapshot snapshot) =>
        throw new NotSupportedException("A replication with processes cannot be saved.");

    public Population Population(Reference process) => populations.GetValueOrDefault(process.Name)
        ?? throw Fail($"names '{process.Name}', which is no process");

    /// <summary>Makes an entity, which begins when those who are ready now have run.</summary>
    public Member Create(Population population, Func<Entity, Script> life)
    {
        RequireRoom(population, 1);
        Living++;
        var member = new Member(this, population, life, made++);
        Wake(member);
        return member;
    }

    public void RequireRoom(Population population, double count)
    {
        if (Living + count > Limits.Entities)
            throw Fail($"has outgrown the limit of {Limits.Entities} entities", population.Site);
    }

    public void Wake(Member member)
    {
        ready.Enqueue(member);
        Due = Replication.Now;
    }

    public void Review(Threshold threshold)
    {
        stale.Enqueue(threshold);
        Due = Replication.Now;
    }

    /// <summary>Counts a call from a script, which is the only way to see that one loops while time stands still.</summary>
    public void Tick()
    {
        if (++calls % 4096 != 0) return;
        Replication.Cancellation.ThrowIfCancellationRequested();
        if (calls > Limits.Entities + StepsOfEach * Living)
            throw Fail($"loops while time stands still: processes have taken over {Limits.Entities} steps at one instant");
    }

    public bool GoesOn(bool hasHappened)
    {
        Tick();
        return Current.IsAlive && fault is null && (hasHappened || Current.IsInterrupted);
    }

    public void Suspend(Occurrence occurrence, Action continuation) => Current.Park(continuation, occurrence);

    public void Suspend(double duration, Action continuation) => Current.Park(continuation, Replication.Now + duration);

    public void Resumed() => Current.ThrowIfInterrupted();

    public Occurrence Timer(double duration) => Current.Own(new Timer(this, Replication.Now + duration));

    /// <summary>The error that ends this replication, in the name of the running entity's process.</summary>
    public SimulationException Fail(string predicate, Site? site = null)
    {
        site ??= current?.Population.Site;
        return fault ??= Replication.Fail($"{site?.Title ?? "a process"} {predicate}", site?.Place);
    }

    private void Run(Member member)
    {
        current = member;
        try
        {
            member.Run();
        }
        catch (Exception thrown) when (thrown is not SimulationException && !Replication.Cancellation.IsCancellationRequested)
        {
            // The exception is not kept, because it would keep a plugin's assembly in memory.
            Fail(thrown switch
            {
                Interruption => "was interrupted, and did not catch the Interruption",
                DrawException => $"cannot draw: {thrown.Message}",
                _ => $"threw {thrown.GetType().Name}: {thrown.Message.TrimEnd('.')}",
            });
        }

        current = null;
        if (fault is not null) throw fault;
    }

    private void Schedule() => Due = ready.Count + stale.Count > 0 ? Replication.Now : Calendar.Least;
}
