using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>
/// A stage of real amounts. What flowed in during a slice flows out again evenly over whole slices, so the content has no
/// sawtooth and its error falls with the square of the step. What came in one batch leaves in batches, at slice ends.
/// </summary>
internal sealed class AmountStage : HeldStage
{
    // Less than this, or than this share of the content, is rounding.
    private const double Dust = 1e-12;
    private const int Flowing = 0;
    private const int Batches = 1;

    private readonly Admissions admissions;
    private readonly Delay[] delays;
    private readonly double[] held = new double[2];
    private readonly int arrived;
    private readonly int exitRate;
    private readonly Lattice ends;
    private readonly double step;
    private double slice;

    public AmountStage(StageEntry entry, Realised realised) : base(entry)
    {
        var plan = Replication.Plan;
        admissions = new Admissions(Replication, this, realised);
        delays = admissions.Create(held.Length);
        (arrived, exitRate) = (plan.Scope.Slot(AmountLowering.Arrived(entry.Stage.Name)),
            plan.Scope.Slot(AmountLowering.ExitRate(entry.Stage.Name)));
        (ends, step) = (plan.Timeline.Slices, plan.Timeline.Step!.Value);
    }

    /// <summary>The longest that nearly anything admitted so far will stay, if the run has no end time.</summary>
    public double LongestStay { get; private set; }

    public override void Start()
    {
        foreach (var delay in delays) delay.Clear();
        Array.Clear(held);
        (slice, LongestStay) = (1, 0);
        Admit(Batches, Content);
        BookNext();
    }

    public override void Fire()
    {
        var latest = Instant.Latest(Replication.Now);
        var leaving = ends[slice] <= latest ? EndSlice() : 0;
        leaving = Math.Min(leaving + Release(Batches, latest), Content);
        BookNext();
        if (leaving > 0) HandOn(leaving);
        else if (Content < 0) Content = 0;
    }

    public override void Enter(double amount, double priority)
    {
        // Dust waits for the slice's end. Otherwise a share of a share could go round a cycle of short stays for ever.
        if (amount < Dust) Replication.Write(arrived, Replication.Values[arrived] + amount);
        else Admit(Batches, amount);
        Content += amount;
        BookNext();
    }

    public override void Leave(double amount)
    {
        var share = amount / Content;
        Thin(share);
        Replication.Write(arrived, Replication.Values[arrived] * (1 - share));
        Replication.Write(exitRate, Replication.Values[exitRate] * (1 - share));
        Content -= amount;
        BookNext();
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        (slice, LongestStay) = (snapshot.SaveOrRestore(slice), snapshot.SaveOrRestore(LongestStay));
        snapshot.SaveOrRestore(held);
        foreach (var delay in delays) Admissions.SaveOrRestore(delay, snapshot);
    }

    /// <summary>Takes in the slice's arrivals, sets the next slice's outflow, and gives what must leave at once.</summary>
    private double EndSlice()
    {
        var (arrivals, content) = (Math.Max(Replication.Values[arrived], 0), Math.Max(Content, 0));
        Replication.Write(arrived, 0);

        // What is missing was drawn out by other flows. The arrivals were open to them for half the slice.
        var missing = held[Flowing] + held[Batches] + arrivals - content;
        var share = missing > Dust * content ? Math.Min(missing / (held[Flowing] + held[Batches] + arrivals / 2), 1) : 0;
        if (share > 0) Thin(share);
        Admit(Flowing, share == 1 ? content : arrivals * (1 - share / 2));
        Release(Flowing, Instant.Latest(Replication.Now));
        var leaving = content - held[Flowing] - held[Batches];

        // The next cell will lose about half as large a share on its way out.
        var cell = Release(Flowing, ends[++slice]);
        Replication.Write(exitRate, cell * (1 - share / 2) / step);
        return leaving > Dust * content ? leaving : 0;
    }

    private void Admit(int part, double amount)
    {
        admissions.Admit(delays[part], amount, default);
        held[part] += amount;
        if (amount > 0 && Replication.Plan.Timeline.IsEndless) LongestStay =
            Math.Max(LongestStay, admissions.LongestStay() + 2 * step);
    }

    private double Release(int part, double time)
    {
        double released = 0;
        while (admissions.NextExit(delays[part]) <= time) released += delays[part].Release(delays[part].NextExit);

        // The running total has gathered rounding, which goes out with the last cell.
        if (double.IsPositiveInfinity(delays[part].NextExit)) released = held[part];
        held[part] = Math.Max(held[part] - released, 0);
        return released;
    }

    private void Thin(double share)
    {
        for (var part = 0; part < delays.Length; part++)
        {
            delays[part].Withdraw(share < 1 ? share * held[part] : double.PositiveInfinity, default);
            held[part] *= 1 - share;
        }
    }

    private void BookNext() => Book(Math.Min(ends[slice], admissions.NextExit(delays[Batches])));
}
