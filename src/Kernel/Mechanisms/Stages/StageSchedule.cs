using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>
/// Lets members out of the stages, in name order at a tie. It comes after the sliced flows, so that a member who leaves at
/// the end of a slice was there for all of that slice's draws.
/// </summary>
internal sealed class StageSchedule : ScalarMechanism
{
    private readonly ReplicationState replication;
    private readonly HeldStage[] stages;
    private readonly Tournament dues;
    private readonly BufferSteadyState? rest;
    private double instant;
    private int handedOn;

    public StageSchedule(ReplicationState replication, Stage[] declared)
    {
        this.replication = replication;
        var plan = replication.Plan;
        var realisations = new Realisations(plan);
        dues = new Tournament(declared.Length);
        stages = [.. declared.OrderBy(stage => stage.Name, StringComparer.Ordinal).Select(HeldStage (stage, number) =>
        {
            var entry = new StageEntry(replication, stage, this, number);
            return plan.Scope.Find(LoweredChain.Name(stage.Name, 0)) is not null ? new ChainStage(entry)
                : plan.IsDeterministic ? new AmountStage(entry, realisations.Of(stage))
                : new MemberStage(entry, realisations.Of(stage));
        })];
        if (plan.IsDeterministic && plan.Timeline.IsEndless) rest = new BufferSteadyState(replication);
    }

    public override bool IsIdle => rest?.IsReached(stages.Cast<AmountStage>().Max(stage => stage.LongestStay)) ?? base.IsIdle;

    public override bool WatchesLevels => rest is not null;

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
internal sealed record StageEntry(ReplicationState Replication, Stage Stage, StageSchedule Schedule, int Number);
