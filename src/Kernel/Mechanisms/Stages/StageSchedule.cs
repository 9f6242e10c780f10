using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>
/// Lets members out of the stages, in name order at a tie. It comes after the sliced flows, so that a member who leaves at
/// the end of a slice was there for all of that slice's draws.
/// </summary>
internal sealed class StageSchedule : Mechanism
{
    private readonly ReplicationState replication;
    private readonly HeldStage[] stages;
    private readonly Tournament dues;
    private readonly Rest? rest;
    private double instant;
    private int handedOn;

    private StageSchedule(ReplicationState replication)
    {
        this.replication = replication;
        var plan = replication.Plan;
        var realisations = new Realisations(plan);
        dues = new Tournament(plan.Model.Stages.Length);
        stages = [.. plan.Model.Stages.OrderBy(stage => stage.Name, StringComparer.Ordinal).Select(HeldStage (stage, number) =>
        {
            var seat = new Seat(replication, stage, this, number);
            return plan.Scope.Find(LoweredChain.Name(stage.Name, 0)) is not null ? new ChainStage(seat)
                : plan.IsDeterministic ? new AmountStage(seat, realisations.Of(stage))
                : new MemberStage(seat, realisations.Of(stage));
        })];
        if (plan.IsDeterministic && plan.Timeline.IsEndless) rest = new Rest(replication);
    }

    /// <summary>The stages, in name order.</summary>
    public IReadOnlyList<HeldStage> Stages => stages;

    public override bool IsIdle => rest?.IsReached(stages.Cast<AmountStage>().Max(stage => stage.LongestStay)) ?? base.IsIdle;

    public override bool WatchesLevels => rest is not null;

    public static IEnumerable<Mechanism> For(ReplicationState replication) =>
        replication.Plan.Model.Stages.IsEmpty ? [] : [new StageSchedule(replication)];

    public override void Start()
    {
        (instant, handedOn) = (replication.Now, 0);
        foreach (var stage in stages) stage.Start();
        rest?.Start();
    }

    public override void Fire()
    {
        var stage = stages[dues.Earliest];
        if (replication.Now > instant) (instant, handedOn) = (replication.Now, 0);
        if (stage.FeedsStage && ++handedOn > Limits.Cascade + 100L * stages.Length)
            throw stage.Fail(
                $"is part of an endless cascade: members have gone from stage to stage {Limits.Cascade} times at one instant");
        rest?.Observe();
        stage.Fire();
    }

    /// <summary>Notes when a stage next acts.</summary>
    public void Book(int stage, double due)
    {
        dues[stage] = due;
        Due = dues.Least;
    }

    public override void Branch()
    {
        foreach (var stage in stages) (stage as MemberStage)?.Branch();
    }

    public override void SaveOrRestore(Snapshot snapshot)
    {
        base.SaveOrRestore(snapshot);
        (instant, handedOn) = (snapshot.SaveOrRestore(instant), snapshot.SaveOrRestore(handedOn));
        dues.SaveOrRestore(snapshot);
        rest?.SaveOrRestore(snapshot);
        foreach (var stage in stages) stage.SaveOrRestore(snapshot);
    }
}

/// <summary>A stage, with its place in the schedule.</summary>
internal sealed record Seat(ReplicationState Replication, Stage Stage, StageSchedule Schedule, int Number);
