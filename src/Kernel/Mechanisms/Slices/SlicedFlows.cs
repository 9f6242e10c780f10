using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Slices;

/// <summary>
/// Poisson simulation: at the end of each slice, each flow makes one draw whose mean is its rate over the slice.
/// </summary>
internal class SlicedFlows : Mechanism
{
    private readonly ReplicationState replication;
    private readonly Lattice ends;
    private readonly double step;
    private readonly double slices;
    private readonly double lastShare;
    private readonly Routine scaledRates;
    private readonly int[] integrals;
    private readonly double[] perSlice;
    private readonly double[] gathered;
    private readonly double[] counts;
    private double slice;
    private double gatheredShare;

    protected SlicedFlows(ReplicationState replication, ImmutableArray<Flow> flows)
    {
        var (plan, timeline) = (replication.Plan, replication.Plan.Timeline);
        this.replication = replication;
        (ends, step, slices, lastShare) = (timeline.Slices, timeline.Step!.Value, timeline.SliceCount, timeline.LastShare);
        Flows = [.. flows.Select(flow => new RandomFlow(replication, flow))];
        Guard = new SliceGuard(replication, Flows);
        integrals = [.. flows.Select(flow => plan.IsIntegrated(flow) ? plan.Scope.Slot(VaryingRates.Integral(flow)) : -1)];
        scaledRates = replication.Compile(c =>
            flows.Select((flow, f) => integrals[f] < 0 ? c.CompileRate(flow.Rate, step) : c.Tape.Constant(0)));
        (perSlice, gathered, counts) = (new double[flows.Length], new double[flows.Length], new double[flows.Length]);
        replication.Watch(scaledRates.Reads.Concat(Flows.SelectMany(flow => flow.Reads)), this);
    }

    /// <summary>The flows, in name order.</summary>
    public RandomFlow[] Flows { get; }

    public SliceGuard Guard { get; }

    public override bool IsIdle => !perSlice.AsSpan().ContainsAnyExcept(0) && !gathered.AsSpan().ContainsAnyExcept(0);

    public static IEnumerable<Mechanism> For(ReplicationState replication) =>
        replication.Plan.Flows(FlowTiming.Poisson) is { IsEmpty: false } flows ? [new SlicedFlows(replication, flows)] : [];

    public override void Start()
    {
        Array.Clear(perSlice);
        Begin(1);
        IsStale = true;
    }

    /// <summary>A jump in mid-slice changes the rates from then on, so what the old ones gave is gathered first.</summary>
    public override void Resume()
    {
        IsStale = false;
        if (replication.Now > Instant.Latest(ends[slice - 1])) Gather((replication.Now - ends[slice - 1]) / step);
        SteadyMeans(perSlice);
    }

    /// <summary>The means of a slice in which nothing has jumped, once the levels have crossed it.</summary>
    public void Means(Span<double> means, double share)
    {
        SteadyMeans(means);
        for (var f = 0; f < means.Length; f++) means[f] = integrals[f] < 0 ? means[f] * share : TakeIntegral(f);
    }

    public override void Fire()
    {
        Gather(slice == slices ? lastShare : 1);
        for (var f = 0; f < gathered.Length; f++)
        {
            if (integrals[f] >= 0) gathered[f] = TakeIntegral(f);
        }

        Draw(gathered, counts, slice == slices ? lastShare * step : step);
        for (var f = 0; f < counts.Length; f++)
        {
            if (counts[f] > 0) Flows[f].Take(counts[f]);
        }

        for (var f = 0; f < counts.Length; f++)
        {
            if (counts[f] > 0) Flows[f].Give(counts[f]);
        }

        Guard.CountNegativeStocks();
        Begin(slice + 1);
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        (slice, gatheredShare) = (snapshot.SaveOrRestore(slice), snapshot.SaveOrRestore(gatheredShare));
        snapshot.SaveOrRestore(perSlice);
        snapshot.SaveOrRestore(gathered);
    }

    /// <summary>Turns the means of one slice into counts.</summary>
    protected virtual void Draw(Span<double> means, Span<double> counts, double length) => Guard.Draw(means, counts, length);

    private void SteadyMeans(Span<double> means)
    {
        var scaled = scaledRates.Run();
        for (var f = 0; f < means.Length; f++) means[f] = Guard.Mean(f, scaled[f], step);
    }

    private void Begin(double next)
    {
        (slice, gatheredShare) = (next, 0);
        Array.Clear(gathered);
        Due = slice < slices ? ends[slice] : slice == slices ? replication.Plan.Timeline.End : double.PositiveInfinity;
    }

    private void Gather(double share)
    {
        for (var f = 0; f < gathered.Length; f++) gathered[f] += perSlice[f] * (share - gatheredShare);
        gatheredShare = share;
    }

    private double TakeIntegral(int f)
    {
        var integral = replication.Values[integrals[f]];
        replication.Write(integrals[f], 0);
        return integral is < 0 and > -VaryingRates.Slack ? 0 : Guard.Mean(f, integral, step);
    }
}
