using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>
/// Those who wait for a value to reach their own bounds, from one side. The bound of the first in line is kept in a hidden level,
/// so that one watched condition serves any number of them, and the motion locates it like any other.
/// </summary>
internal sealed class Threshold : IWatcher
{
    private readonly Scheduler scheduler;
    private readonly Ranking<Arrival> line = new();
    private readonly Routine isReached;
    private readonly int bound;
    private readonly int side;
    private bool isStale;

    /// <param name="scheduler">The scheduler.</param>
    /// <param name="facility">Its formula or level is the value.</param>
    /// <param name="side">1 to wait for at least a bound, and -1 for at most.</param>
    public Threshold(Scheduler scheduler, Facility facility, int side)
    {
        var (value, limit) = (new Reference(facility.Name), new Reference(Bound(facility, side)));
        (this.scheduler, this.side, bound) = (scheduler, side, scheduler.Replication.Plan.Scope.Slot(limit.Name));
        isReached = scheduler.Replication.WatchCondition(side > 0 ? value >= limit : value <= limit, this);
    }

    public static string Bound(Facility facility, int side) =>
        Hidden.Name($"{(side > 0 ? "least" : "most")} awaited of {facility.Name}");

    public void Start()
    {
        line.Clear();
        isStale = false;
        Aim();
    }

    /// <summary>Waits for a bound. The nearest bound is first in line.</summary>
    public Arrival Await(double limit) => Add(new Arrival(this, limit, null), side * limit);

    /// <summary>Waits for a bound behind all who came earlier, and acts the moment that it is reached.</summary>
    public Arrival AwaitInTurn(double limit, Action then) => Add(new Arrival(this, limit, then), 0);

    public void Notice(int item)
    {
        if (isStale || line.Count == 0) return;
        isStale = true;
        scheduler.Review(this);
    }

    public void Review()
    {
        // Its own writes need no second look.
        isStale = true;
        for (Aim(); line.Count > 0 && isReached.Evaluate() != 0; Aim()) line.First.Arrive();
        isStale = false;
    }

    private Arrival Add(Arrival arrival, double key)
    {
        arrival.Enter(key);
        Review();
        return arrival;
    }

    private void Aim()
    {
        var limit = line.Count > 0 ? line.First.Limit : side * double.PositiveInfinity;
        if (scheduler.Replication.Values[bound] != limit) scheduler.Replication.Write(bound, limit);
    }

    internal sealed class Arrival(Threshold threshold, double limit, Action? then) : Occurrence(threshold.scheduler), IOwned
    {
        private int seat;

        public double Limit => limit;

        public bool IsOpen => seat != Ranking<Arrival>.NoSeat;

        public void Enter(double key) => seat = threshold.line.Add(key, this);

        public void Arrive()
        {
            threshold.line.Remove(ref seat);
            then?.Invoke();
            Happen();
        }

        private protected override void Withdraw()
        {
            if (!IsOpen) return;
            threshold.line.Remove(ref seat);
            threshold.Review();
        }
    }
}
