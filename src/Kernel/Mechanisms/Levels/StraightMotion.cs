using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// Moves levels whose slopes change only by jumps, as those behind a count's <c>time_average</c> or a cost do. A line is begun
/// anew only when its slope or its level has changed, so a pause changes no digit. <see cref="LevelMotion"/> is its plain twin,
/// and takes over where a number is not finite.
/// </summary>
internal sealed class StraightMotion : Motion
{
    private readonly ReplicationState replication;
    private readonly LevelMotion general;
    private readonly Routine slopes;
    private readonly Line[] lines;

    private StraightMotion(ReplicationState replication, LevelMotion general) : base(replication)
    {
        (this.replication, this.general) = (replication, general);
        var terms = replication.Plan.Flows(null)
            .SelectMany(flow => flow.Targets.Select(term => (term.State, Slope: term.Amount * flow.Rate))
                .Concat(flow.Sources.Select(term => (term.State, Slope: -(term.Amount * flow.Rate)))))
            .GroupBy(term => term.State, term => term.Slope).ToList();
        slopes = replication.Compile(compiler =>
            terms.Select(level => level.Select(compiler.Compile).Aggregate((a, b) => a + b)));
        lines = [.. terms.Select(level => new Line { Slot = replication.Plan.Scope.Slot(level.Key) })];
    }

    public static StraightMotion? For(ReplicationState replication, LevelMotion general)
    {
        var plan = replication.Plan;
        var isStraight = plan is { IsDeterministic: false, Settings.Integrator: null or Integrator.Adaptive }
            && plan.Model.Processes.IsEmpty && general.IsSmooth && !replication.HasVaryingConditions
            && plan.Model.Flows.Any(flow => flow.Timing is not null)
            && plan.Flows(null).All(flow => !plan.Varies(flow.Rate)
                && flow.Sources.Concat(flow.Targets).All(term => !plan.Varies(term.Amount) && !plan.Scope.IsCounted(term.State)));
        return isStraight ? new StraightMotion(replication, general) : null;
    }

    public override void Start()
    {
        foreach (ref var line in lines.AsSpan()) line.Shown = double.NaN;
    }

    public override void Advance(double until, Recorder recorder)
    {
        var (values, fresh, all) = (replication.Values, slopes.Run(), lines);
        var (now, fault) = (replication.Now, 0.0);
        for (var i = 0; i < all.Length; i++)
        {
            ref var line = ref all[i];
            var level = values[line.Slot];
            if (fresh[i] != line.Slope || level != line.Shown) (line.Since, line.From, line.Slope) = (now, level, fresh[i]);
            fault += 0 * line.At(until);
        }

        if (fault != 0 && until < double.PositiveInfinity)
        {
            general.Start();
            general.Advance(until, recorder);
            return;
        }

        for (; recorder.IsDueBefore(until); recorder.Record()) Show(recorder.Next);
        Show(until);
    }

    public override void SaveOrRestore(Snapshot snapshot) => snapshot.SaveOrRestore(lines);

    private void Show(double time)
    {
        var values = replication.Values;
        values[Scope.TimeSlot] = time;
        foreach (ref var line in lines.AsSpan()) values[line.Slot] = line.Shown = line.At(time);
    }

    private struct Line
    {
        public int Slot;
        public double Since, From, Slope, Shown;

        public readonly double At(double time) => From + (time - Since) * Slope;
    }
}
