using PoissonPlatform.Kernel.Compilation;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>Finds where along the course a switch flips or a <c>peak</c> sets a record, and brings that about.</summary>
internal sealed class Crossings : IWatched
{
    private const int MostQuickFlips = 16;

    private readonly Situation situation;
    private readonly Course course;
    private readonly Switchboard board;
    private readonly Switch[] switches;
    private readonly int[] records;
    private readonly Routine arguments;
    private readonly CrossingSearch search;
    private readonly Doubt doubt;
    private readonly double[] state;
    private readonly double start;
    private readonly bool ratesReadRecord;

    public Crossings(Situation situation, Course course)
    {
        (this.situation, this.course, board, start) = (situation, course, situation.Switchboard, situation.Plan.Timeline.Start);
        var peaks = Peaks.Of(situation.Plan, varying: true).ToList();
        Wire[] heights = [.. peaks.Select(peak => board.Compiler.Compile(peak.Input))];
        records = [.. peaks.Select(peak => situation.Plan.Scope.Slot(peak.Record))];
        ratesReadRecord = records.Intersect(course.Equations.Reads).Any();
        switches = [.. board.Switches.Select(entry => entry.Switch)];
        course.Sliding.Arguments = arguments = board.Routine([.. heights, .. board.Switches.Select(entry => entry.Value)]);
        search = new CrossingSearch(this, switches.Length + records.Length);
        Array.Fill(search.Allowed, Bounds.Everything);
        (doubt, state) = (new Doubt(course, start), new double[course.Solver.State.Length]);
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

    /// <summary>Sets the switches by the situation as jumps have left it, and locks them.</summary>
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
            for (var k = 0; k < records.Length; k++) search.Records[switches.Length + k] = situation.Values[records[k]];
            var found = search.First(from, to);
            if (found > to || IsReal(from, found)) return found;
            from = found;
        }

        return double.PositiveInfinity;
    }

    /// <summary>Notes where the switches' arguments and the peaks stand, now that the situation has moved.</summary>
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

    /// <summary>Flips the switches that <see cref="First"/> found, with the situation at that time.</summary>
    public void Flip()
    {
        var time = situation.Now;
        for (var i = 0; i < state.Length; i++) state[i] = situation.Values[course.Equations.Slots[i]];
        for (var k = 0; k < switches.Length; k++)
        {
            if (!search.Allowed[k].Holds(search.After[k])) Flip(switches[k], search.After[k], search.Allowed[k], time);
        }

        if (ratesReadRecord) course.Spoil();
        course.Equations.Show(time, state);
    }

    public void Measure(double time, Span<double> values)
    {
        course.Show(time);
        var heights = arguments.Run();
        for (var k = 0; k < switches.Length; k++) values[k] = switches[k].Argument;
        for (var k = 0; k < records.Length; k++) values[switches.Length + k] = heights[k];
    }

    public void Keep(Snapshot snapshot)
    {
        search.Keep(snapshot);
        board.SteeringChanged = snapshot.Keep(board.SteeringChanged);
        foreach (var each in switches) each.Now = snapshot.Keep(each.Now);
    }

    private void Evaluate()
    {
        if (IsEmpty) return;
        var heights = arguments.Run();
        for (var k = 0; k < records.Length; k++)
            situation.Values[records[k]] = Math.Max(situation.Values[records[k]], heights[k]);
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
            IsJustAfter &= switches[k] is Threshold { IsExact: true } && search.Before[k] == 0;
            course.Show((from + found) / 2);
            arguments.Run();
            now.Reach = Math.Max(now.Reach, search.Allowed[k].Depth(switches[k].Argument));
            var margin = switches[k] is Eras ? 0 : doubt.Of(switches[k], found);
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
        course.Equations.Show(time, state);
        var source = crossed.Source;
        throw situation.Fail($"'{source}' chatters: it changes again and again while time stands still", source.Place);
    }

    private void MakeEqual(Switch equality, int slot, double excess)
    {
        state[Array.IndexOf(course.Equations.Slots, slot)] -= excess;
        (equality.Now.Held, equality.Now.Bounds) = (0, new(0, 0));
        if (excess != 0) course.Spoil();
    }

    private void TrySliding(Switch edge, double other, double direction, double time)
    {
        (edge.Now.Other, edge.Now.Direction) = (other, direction);
        var (argument, band) = (edge.Now.Held, doubt.Noise(edge.Size));
        var scale = Math.Max(course.Arc.End - course.Arc.Start, 1e-3 * Math.Max(1, time - start));
        if (course.Sliding.PushesBack(edge, time, state, scale))
            (edge.Now.IsSliding, edge.Now.Bounds) = (true, new(argument - band, argument + band));
    }
}
