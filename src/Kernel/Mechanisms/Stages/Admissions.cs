using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>
/// Admits arrivals to a stage's delays with the stay as it is now, and puts their exit times on the clock's own grid.
/// </summary>
internal sealed class Admissions
{
    public const double NearlyAll = 0.9999;
    private readonly ReplicationState replication;
    private readonly HeldStage stage;
    private readonly Realised realised;
    private readonly Routine values;
    private readonly bool isCompound;
    private readonly double start;
    private readonly double slicesPerUnit;

    public Admissions(ReplicationState replication, HeldStage stage, Realised realised)
    {
        (this.replication, this.stage, this.realised, isCompound) = (replication, stage, realised, realised.Stay.IsCompound);
        values = replication.Compile(realised.Stay.Values, Site.Of(realised.Stage, "stay"));
        (start, slicesPerUnit) = (replication.Plan.Timeline.Start, 1 / replication.Plan.Timeline.Step ?? double.NaN);
    }

    public Delay[] Create(int count) =>
        ((Timetable)realised.Form)
            .Create(new DelayBlock(count, start, replication.Plan.Timeline.Step ?? double.NaN, replication.Plan.IsDeterministic));

    public void Admit(Delay delay, double count, RandomStream stream)
    {
        try
        {
            if (isCompound) AdmitOneByOne(delay, count, stream);
            else if (count > 0) delay.Admit(new Arrivals(count, replication.Now), Values(), stream);
        }
        catch (DrawException failure)
        {
            throw stage.Fail($"cannot keep its members for {realised.Stage.Sojourn}: {failure.Message}");
        }
    }

    /// <summary>The time within which nearly all of the latest arrivals leave.</summary>
    public double LongestStay() => realised.Stay.Law.Quantile(values.Results, NearlyAll);

    /// <summary>When a delay next lets someone out. A time that misses a slice end only by rounding is that slice end.</summary>
    public double NextExit(Delay delay)
    {
        var exit = delay.NextExit;
        var slices = (exit - start) * slicesPerUnit;
        var nearest = Math.Round(slices);
        return Math.Abs(slices - nearest) <= 1e-9 + 1e-14 * nearest
            ? Math.Max(replication.Plan.Timeline.Slices[nearest], replication.Now) : exit;
    }

    /// <summary>Lets out those who are due now, given that some are.</summary>
    public double Release(Delay delay) => delay.Release(Math.Max(delay.NextExit, Instant.Latest(replication.Now)));

    public static void SaveOrRestore(Delay delay, Snapshot snapshot)
    {
        List<double> saved = snapshot.IsRestoring ? [] : [.. delay.Save()];
        snapshot.SaveOrRestore(saved);
        if (snapshot.IsRestoring) delay.Restore([.. saved]);
    }

    /// <summary>The values of the law, as they are now.</summary>
    private double[] Values()
    {
        var now = values.Run();
        return values.IsConstant || realised.Stay.Law.Refuse(now) is not { } refusal ? now : throw new DrawException(refusal);
    }

    private void AdmitOneByOne(Delay delay, double count, RandomStream stream)
    {
        if (count > Limits.Entities)
        {
            throw new DrawException($"each member draws this stay alone, and {Site.Show(count)} at once "
                + $"pass the limit of {Limits.Entities} entities");
        }

        for (var i = 0; i < count; i++) delay.Admit(new Arrivals(1, replication.Now), Values(), stream);
    }
}
