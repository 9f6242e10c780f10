using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// Tells when a run with no end time has come to rest: no level has moved by more than the tolerance while the time since the
/// start doubled, and every slope has died down. Where rates or conditions read t, it waits much longer.
/// </summary>
internal sealed class SteadyState
{
    private const double LongTime = 1e9, Eternity = 1e30;
    private const int LongQuiet = 20_000, MostSteps = 2_000_000;

    private readonly ReplicationState replication;
    private readonly DenseOutput output;
    private readonly bool[] counts;
    private readonly double[] anchor, steepest;
    private readonly bool readsTime;
    private readonly double start;
    private Progress progress;

    public SteadyState(ReplicationState replication, DenseOutput output, IEnumerable<int> watched)
    {
        (this.replication, this.output, start) = (replication, output, replication.Plan.Timeline.Start);
        var (equations, read) = (output.Equations, output.Equations.Reads.Concat(watched).ToHashSet());

        // A hidden total that nothing reads may grow for ever in a steady state.
        counts = [.. equations.Slots.Select((slot, i) =>
            read.Contains(slot) || !Hidden.Is(equations.Names[i]) || replication.Plan.Scope.IsCounted(equations.Names[i]))];
        (anchor, steepest, readsTime) = (new double[counts.Length], new double[counts.Length], read.Contains(Scope.TimeSlot));
    }

    public bool IsReached => progress.IsReached;

    /// <summary>Whether it has also outlasted the last jump, which may have set off something slow.</summary>
    public bool HasLasted =>
        IsReached && (progress.Quiet > LongQuiet || replication.Now - start >= 2 * (progress.Jumped - start));

    public void Start()
    {
        Array.Clear(steepest);
        progress = new Progress { Jumped = start, Anchored = start };
        for (var i = 0; i < anchor.Length; i++) anchor[i] = replication.Values[output.Equations.Slots[i]];
    }

    public void NoteJump() => (progress.Jumped, progress.IsReached) = (replication.Now, false);

    /// <summary>Takes in the step just made.</summary>
    /// <param name="isAlone">Whether nothing else is due, so that only rest or a condition can end the run.</param>
    public void Observe(bool isAlone)
    {
        var (arc, moved, diedDown) = (output.Arc, -1, true);
        for (var i = 0; i < counts.Length; i++)
        {
            var slope = Math.Abs(arc.Last[i] - arc.Paths[i].C0) / (arc.End - arc.Start);
            steepest[i] = Math.Max(steepest[i], slope);
            if (!counts[i]) continue;
            diedDown &= slope <= 1e-6 * steepest[i];
            if (Math.Abs(arc.Last[i] - anchor[i]) > 10 * output.Tolerance.Of(anchor[i])) moved = i;
        }

        if (moved >= 0)
        {
            (progress.Anchored, progress.Quiet, progress.Restless) = (arc.End, 0, moved);
            arc.Last.CopyTo(anchor, 0);
        }

        var waited = arc.End - start;
        var isQuiet = moved < 0 && waited >= 2 * (progress.Anchored - start);
        progress.IsReached = isQuiet && ((diedDown && !readsTime) || waited > LongTime || ++progress.Quiet > LongQuiet);
        if (isAlone && (++progress.Steps > MostSteps || waited > Eternity) && !HasLasted) throw NeverRests();
    }

    /// <summary>Moves the replication on to infinite time. A total that still grows is then infinite.</summary>
    public void Settle()
    {
        var arc = output.Arc;
        for (var i = 0; i < counts.Length; i++)
        {
            var slope = (arc.Last[i] - arc.Paths[i].C0) / (arc.End - arc.Start);
            if (!counts[i] && Math.Abs(slope) > 1e-6 * steepest[i])
                replication.Values[output.Equations.Slots[i]] = slope * double.PositiveInfinity;
        }

        replication.Values[Scope.TimeSlot] = double.PositiveInfinity;
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        progress = snapshot.SaveOrRestore(progress);
        snapshot.SaveOrRestore(anchor);
        snapshot.SaveOrRestore(steepest);
    }

    private SimulationException NeverRests()
    {
        output.Show(output.Arc.Start);
        var condition = replication.Plan.Model.StopWhen;
        var what = condition is null ? "no steady state is reached" : $"the stop condition '{condition}' is never met";
        var who = counts.Length == 0 ? "a condition"
            : Site.Of(replication.Plan.Scope[output.Equations.Names[progress.Restless]]).Title;
        return replication.Fail($"{what}, and {who} goes on changing. Give an end time with 'time 0 to ...' or --until",
            condition?.Place);
    }

    private record struct Progress(double Jumped, double Anchored, int Quiet, int Steps, int Restless, bool IsReached);
}
