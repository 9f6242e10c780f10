using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// Solves a chain's master equation to its end time or for ever, and keeps what is left out within a tolerance.
/// </summary>
internal sealed class MasterEquation
{
    /// <summary>A space with no known bound is still listed whole if it turns out to be this small.</summary>
    private const int SmallSpace = 2000;

    private readonly StateSpace space;
    private readonly ExactOptions options;
    private readonly StudyContext context;
    private readonly Timeline timeline;
    private readonly double span;
    private readonly List<(double Time, List<int> Events)> timetable;
    private readonly Masses start = new();

    /// <param name="space">An empty space.</param>
    /// <param name="isEndless">Whether to go on for ever, and not to the plan's end time.</param>
    /// <param name="options">The tolerance and the limits.</param>
    /// <param name="context">Cancellation and progress.</param>
    public MasterEquation(StateSpace space, bool isEndless, ExactOptions options, StudyContext context)
    {
        (this.space, this.options, this.context, timeline) = (space, options, context, space.Dynamics.Plan.Timeline);
        span = isEndless ? double.PositiveInfinity : timeline.End - timeline.Start;
        timetable = space.Dynamics.Events.Timetable(timeline.Start + span);
        var atStart = timetable.Count > 0 && timetable[0].Time <= Instant.Latest(timeline.Start) ? timetable[0].Events : null;
        if (atStart is not null) timetable.RemoveAt(0);
        space.Dynamics.Starts(atStart, weight => start.Add(space.Add(), weight));
        Population = Population.Of(space);
    }

    public Population? Population { get; }

    /// <summary>A bound on the error in any probability, unless a closed class was cut.</summary>
    public double Lost { get; private set; }

    /// <summary>How it was solved, as a phrase.</summary>
    public string Solver { get; private set; } = "";

    /// <summary>Hears each time of the grid by its number, with the distributions of the running and the stopped.</summary>
    public Action<int, Masses[]>? Observer { get; set; }

    /// <param name="reflects">Whether an unbounded space may settle into a stationary distribution.</param>
    public Endings Solve(bool reflects)
    {
        Enumerate();
        if (double.IsFinite(span) && AbsorbedInTime() is { } early) return early;
        if (double.IsFinite(span))
        {
            var march = March(span);
            foreach (var state in march.Running.States) march.Stopped.Add(state, march.Running[state], span);
            (Lost, Solver) = (march.Lost, "uniformisation");
            return march.Stopped;
        }

        var before = March(timetable.Count == 0 ? 0 : timetable[^1].Time - timeline.Start);
        var limit = Grow(before.Running, reflects);
        foreach (var (state, mass, first, second) in limit.Absorbed()) before.Stopped.Add(state, mass, before.Now, first, second);
        before.Stopped.Classes.AddRange(limit.Classes);
        (Lost, Solver) = (before.Lost + limit.Frontier.Total + limit.Residual, limit.Residual > 0 ? "iteration" : "elimination");
        return before.Stopped;
    }

    private void Enumerate()
    {
        if (Population is { } bound)
        {
            var size = bound.Situations < 1e15 ? Say.Count((long)bound.Situations) : double.IsFinite(bound.Situations)
                ? Say.Number(bound.Situations, 2) : "more than 1e308";
            space.SizeNote =
                $" {Say.Number(bound.Entities, 15)} entities in {Say.Count(bound.Compartments, "compartment")} make up to "
                + $"{size} states.{(options.Truncate ? "" : " --truncate keeps only the likely ones.")}";
        }

        space.Explore(Population is null || options.Truncate ? Math.Min(SmallSpace, options.MaxStates / 2) : int.MaxValue);
    }

    // An end time is often only a safeguard, long after every replication has stopped.
    private Endings? AbsorbedInTime()
    {
        if (!space.IsComplete || timetable.Count > 0 || !timeline.Grid.IsEmpty || !new Components(space).IsAcyclic) return null;
        var limit = new Limit(space, start, reflects: false, context.Cancellation);
        if (limit.ChanceOfOutlasting(start, span) is var late && late > options.Tolerance / 100) return null;

        var endings = new Endings();
        foreach (var (state, mass, first, second) in limit.Absorbed())
        {
            if (space.IsStopped(state)) endings.Add(state, mass, 0, first, second);
            else endings.Add(state, mass, span);
        }

        (Lost, Solver) = (late, "elimination");
        return endings;
    }

    private Uniformisation March(double until)
    {
        var halts = timetable.Select(due => (due.Time, Point: -1, Events: (List<int>?)due.Events))
            .Concat(timeline.Grid.Select((time, i) => (Time: Instant.Latest(time), Point: i, Events: (List<int>?)null)))
            .OrderBy(halt => halt.Time).ToList();
        var slack = options.Tolerance / (10 * (halts.Count + 1));
        for (var least = options.Tolerance * 1e-8; ;)
        {
            var march = new Uniformisation(space, start, least, context, until);
            foreach (var (time, point, events) in halts)
            {
                march.Advance(Math.Max((events is null ? timeline.Grid[point] : time) - timeline.Start, march.Now), slack);
                if (events is null) Observer?.Invoke(point, [march.Running, march.Stopped.Mass]);
                else march.Fire(time, events);
            }

            march.Advance(until, slack);
            if (march.Lost <= options.Tolerance || least < 1e-100) return march;
            least *= options.Tolerance / march.Lost / 100;
        }
    }

    // The space grows where the most probability reaches its frontier. A cut class loses more than its share of jumps shows.
    private Limit Grow(Masses from, bool reflects)
    {
        var sizeNote = space.SizeNote;
        while (true)
        {
            var limit = new Limit(space, from, reflects, context.Cancellation);
            var (frontier, aim) = (limit.Frontier, options.Tolerance / (limit.Classes.Count > 0 ? 1000 : 2));
            if (frontier.Total <= aim) return limit;
            context.Reached(Math.Log(frontier.Total) / Math.Log(aim));
            space.SizeNote =
                $"{sizeNote} With {Say.Count(space.Expanded, "state")}, {Say.Number(frontier.Total, 3)} of the probability "
                + "still leaves them, so the model may grow without bound.";
            var seeds = frontier.States.ToArray().Where(state => frontier[state] > aim / (2 * frontier.Count));
            space.Grow(seeds.OrderByDescending(state => frontier[state]), Math.Max(space.Expanded / 2, SmallSpace));
        }
    }
}
