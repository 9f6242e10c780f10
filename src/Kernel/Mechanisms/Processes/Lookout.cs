using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>A value that entities wait for, from either side.</summary>
internal sealed class Lookout(Scheduler scheduler, Facility facility) : IFacility
{
    public Threshold Above { get; } = new(scheduler, facility, 1);

    public Threshold Below { get; } = new(scheduler, facility, -1);

    public void Start(double capacity)
    {
        Above.Start();
        Below.Start();
    }
}

/// <summary>A container: a level with a line of those who take from it, and another of those who add to it.</summary>
internal sealed class Tank(Scheduler scheduler, Facility facility) : IFacility
{
    /// <summary>The share of an amount that may be missing by rounding, so that 0.3 holds three times 0.1.</summary>
    private const double Slack = 1e-12;

    private readonly Lookout lookout = new(scheduler, facility);
    private readonly int slot = scheduler.Replication.Plan.Scope.Slot(facility.Name);
    private double most;

    private double Content => scheduler.Replication.Values[slot];

    public void Start(double capacity)
    {
        most = capacity;
        lookout.Start(capacity);
        if (!(Content >= 0 && Content <= most))
            throw scheduler.Fail($"starts at {Site.Show(Content)}, but it holds from 0 to {Site.Show(most)}", Site.Of(facility));
    }

    public Threshold.Arrival Get(double amount) =>
        lookout.Above.AwaitInTurn(
            Checked(amount) * (1 - Slack), () => scheduler.Replication.Write(slot, Math.Max(Content - amount, 0)));

    public Threshold.Arrival Put(double amount) =>
        lookout.Below.AwaitInTurn(
            most - Checked(amount) * (1 - Slack), () => scheduler.Replication.Write(slot, Math.Min(Content + amount, most)));

    private double Checked(double amount) => amount >= 0 && amount <= most && double.IsFinite(amount) ? amount
        : throw scheduler.Fail($"asks {Site.Of(facility)} to move {Site.Show(amount)}, but it holds from 0 to {Site.Show(most)}");
}
