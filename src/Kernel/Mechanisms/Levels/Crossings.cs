using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>Finds where along the path a switch flips or a <c>peak</c> sets a record, and brings that about.</summary>
internal sealed class Crossings : IWatched
{
    private const int MostQuickFlips = 16;

    private readonly ReplicationState replication;
    private readonly DenseOutput output;
    private readonly Switchboard board;
    private readonly Switch[] switches;
    private readonly int[] records;
    private readonly Routine arguments;
    private readonly CrossingSearch search;
    private readonly CrossingTolerance tolerance;
    private readonly double[] state;
    private readonly double start;
    private readonly bool ratesReadRecord;

    public Crossings(ReplicationState replication, DenseOutput output)
    {
        (this.replication, this.output, board) = (replication, output, replication.Switchboard);
        start = replication.Plan.Timeline.Start;
        var peaks = Peaks.Of(replication.Plan, varying: true).ToList();
        Wire[] heights = [.. peaks.Select(peak => board.Compiler.Compile(peak.Input))];
        records = [.. peaks.Select(peak => replication.Plan.Scope.Slot(peak.Record))];
        ratesReadRecord = records.Intersect(output.Equations.Reads).Any();
        switches = [.. board.Switches.Select(entry => entry.Switch)];
        output.Sliding.Arguments = arguments = board.Routine([.. heights, .. board.Switches.Select(entry => entry.Value)]);
        var guard = PeakGuard.For(replication, output,
            [.. heights, .. board.Switches.Select(entry => entry.Value.Operands.First())]);
        search = new CrossingSearch(this, switches.Length + records.Length, guard is null ? null : guard.ResolvedUntil);
        Array.Fill(search.Allowed, Bounds.Everything);
        (tolerance, state) = (new CrossingTolerance(output, start), new double[output.Solver.State.Length]);
    }

    public IEnumerable<int> Reads => arguments.Reads;

    /// <summary>
    /// Whether the last one found was a strict comparison of the time, which at the double before was still equal.
    /// </summary>
    public bool IsJustAfter { get; private set; }

    private bool IsEmpty => search.Allowed.Length == 0;

    public void Start()
    {
        search.Begin();
        foreach (var each in switches) each.Reset();
    }

    /// <summary>Sets the switches by the replication as jumps have left it, and locks them.</summary>
    public void Latch()
    {
        board.Reading = Reading.Latching;
        Evaluate();
        board.Reading = Reading.Locked;
    }

    /// <summary>The first time in a stretch of the step at which the motion must stop, or infinity.</summary>
    public double First(double from, double to)
    {
        while (from < to && !IsEmpty)
        {
            for (var k = 0; k < switches.Length; k++) search.Allowed[k] = switches[k].Bounds;
            for (var k = 0; k < records.Length; k++) search.Records[switches.Length + k] = replication.Values[records[k]];
            var found = search.First(from, to);
            if (found > to || IsReal(from, found)) return found;
            from = found;
        }

        return double.PositiveInfinity;
    }

    /// <summary>Notes where the switches' arguments and the peaks stand, now that the replication has moved.</summary>
    public void Hold()
    {
        Evaluate();
        foreach (var each in switches)
        {
            ref var now = ref each.Now;
            (now.Held, now.Reach) = (each.Argument, Math.Max(now.Reach, now.Bounds.Depth(each.Argument)));
            if (now.Slack > 0 && !now.IsSliding && each.OwnBounds().Depth(each.Argument) > 2 * now.Slack)
                (now.Bounds, now.Slack, now.IsDoubted) = (each.OwnBounds(), 0, false);
        }
    }

    /// <summary>Flips the switches that <see cref="First"/> found, with the replication at that time.</summary>
    public void Flip()
    {
        var time = replication.Now;
        for (var i = 0; i < state.Length; i++) state[i] = replication.Values[output.Equations.Slots[i]];
        for (var k = 0; k < switches.Length; k++)
        {
            if (!search.Allowed[k].Holds(search.After[k])) Flip(switches[k], search.After[k], search.Allowed[k], time);
        }

        if (ratesReadRecord) output.Spoil();
        output.Equations.Show(time, state);
    }

    public void Measure(double time, Span<double> values)
    {
        output.Show(time);
        var heights = arguments.Run();
        for (var k = 0; k < switches.Length; k++) values[k] = switches[k].Argument;
        for (var k = 0; k < records.Length; k++) values[switches.Length + k] = heights[k];
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        search.SaveOrRestore(snapshot);
        board.SteeringChanged = snapshot.SaveOrRestore(board.SteeringChanged);
        foreach (var each in switches) each.Now = snapshot.SaveOrRestore(each.Now);
    }

    private void Evaluate()
    {
        if (IsEmpty) return;
        var heights = arguments.Run();
        for (var k = 0; k < records.Length; k++)
            replication.Values[records[k]] = Math.Max(replication.Values[records[k]], heights[k]);
    }

    // A switch whose crossing is doubted gets wider bounds, and flips only if it leaves those too.
    private bool IsReal(double from, double found)
    {
        var (real, doubted) = (false, false);
        IsJustAfter = true;
        for (var k = 0; k < switches.Length; k++)
        {
            if (search.Allowed[k].Holds(search.After[k])) continue;
            ref var now = ref switches[k].Now;
            IsJustAfter &= switches[k] is ThresholdSwitch { IsExact: true } && search.Before[k] == 0;
            output.Show((from + found) / 2);
            arguments.Run();
            now.Reach = Math.Max(now.Reach, search.Allowed[k].Depth(switches[k].Argument));
            var margin = switches[k] is Eras ? 0 : tolerance.Of(switches[k], found);
            (real, doubted) = (real || margin == 0, doubted || margin > 0);
            if (margin == 0) continue;
            switches[k].Widen(Math.Max(margin, -2 * now.Bounds.Depth(search.After[k])), below: true, above: true);
            (search.Allowed[k], now.IsDoubted) = (now.Bounds, true);
        }

        IsJustAfter &= real;
        return real || !doubted;
    }

    private void Flip(Switch crossed, double argument, Bounds left, double time)
    {
        var before = crossed.Now;
        if (crossed is not (Eras or Equality { Now.Value: 0 })) CountFlip(crossed, time);
        crossed.Cross(argument);
        if (crossed is Eras) return;
        if (crossed is Equality { Now.Value: 0, Level: ( >= 0 and var slot, var side) })
            MakeEqual(crossed, slot, side * argument);

        // Rounding makes a slow argument waver about the edge, which must not count as crossing again.
        var (direction, waver) = (argument < left.Low ? -1 : 1, 32 * Tolerance.Rounding * (crossed.Size + before.Reach));
        var isEqual = crossed is Equality { Now.Value: 0 };
        if (double.IsFinite(waver)) crossed.Widen(waver, below: direction > 0 || isEqual, above: direction < 0 || isEqual);
        if (crossed is { Steers: true, IsExact: false } && !isEqual && !before.IsSliding)
            TrySliding(crossed, before.Value, direction, time);
    }

    // A flip is quick if the time or the argument has barely moved since the last.
    private void CountFlip(Switch crossed, double time)
    {
        ref var now = ref crossed.Now;
        var isQuick = time - now.LastFlip <= 1e-9 * (time - start) || now.Reach <= 256 * Tolerance.Rounding * crossed.Size;
        (now.QuickFlips, now.LastFlip) = (isQuick ? now.QuickFlips + 1 : 0, time);
        if (now.QuickFlips <= MostQuickFlips) return;
        output.Equations.Show(time, state);
        var source = crossed.Source;
        throw replication.Fail($"'{source}' chatters: it changes again and again while time stands still", source.Place);
    }

    private void MakeEqual(Switch equality, int slot, double excess)
    {
        state[Array.IndexOf(output.Equations.Slots, slot)] -= excess;
        (equality.Now.Held, equality.Now.Bounds) = (0, new(0, 0));
        if (excess != 0) output.Spoil();
    }

    private void TrySliding(Switch edge, double other, double direction, double time)
    {
        (edge.Now.Other, edge.Now.Direction) = (other, direction);
        var (argument, band) = (edge.Now.Held, tolerance.Noise(edge.Size));
        var scale = Math.Max(output.Arc.End - output.Arc.Start, 1e-3 * Math.Max(1, time - start));
        if (output.Sliding.PushesBack(edge, time, state, scale))
            (edge.Now.IsSliding, edge.Now.Bounds) = (true, new(argument - band, argument + band));
    }
}
