using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Events;

/// <summary>
/// Turns each <c>when t &gt;= c</c> or <c>when t &gt; c</c> into an <c>at</c>, so that no lane need search for the time. SBML writes
/// its timed events in that way.
/// </summary>
internal static class TimeThresholds
{
    /// <summary>The same events, with those replaced if that leaves no condition to locate.</summary>
    public static ModelEvent[] AsTimed(Plan plan, ModelEvent[] events)
    {
        var times = Array.ConvertAll(events, e => TimeOf(plan, e));
        bool MayTie(int i, int other) => other != i && (times[other] is not { } time
            || (time <= Instant.Latest(times[i]!.Value) && times[i] <= Instant.Latest(time)));

        // A timed event reads its values at its turn, not before the others of its instant.
        bool KeepsValues(int i) => !events[i].ValuesFromTrigger
            || events[i].Actions.All(action => plan.Scope.Constant(action.Value()) is not null)
            || !Enumerable.Range(0, events.Length).Any(other => MayTie(i, other));

        var canReplace = Enumerable.Range(0, events.Length).All(i => times[i] is not null
            ? KeepsValues(i)
            : events[i].Trigger is not When trigger || !plan.Varies(trigger.Condition));
        return canReplace ? [.. events.Select((e, i) => times[i] is { } time ? e with { Trigger = new At(time) } : e)] : events;
    }

    private static double? TimeOf(Plan plan, ModelEvent e)
    {
        if (e is not { Delay: null, Trigger: When { Condition: Call { Arguments: [var left, var right] } test } }) return null;
        var bound = (test.Function, left, right) switch
        {
            (Function.Greater or Function.GreaterOrEqual, Now, _) => right,
            (Function.Less or Function.LessOrEqual, _, Now) => left,
            _ => null,
        };
        if (bound is null || bound.Contains(node => node is Draw) || plan.Scope.Constant(bound) is not { } time) return null;
        if (!(time > Instant.Latest(plan.Timeline.Start))) return null;

        // A strict bound is passed once all that ties with it is over.
        return test.Function is Function.Greater or Function.Less
            ? Math.BitIncrement(Instant.Latest(Instant.Latest(time)))
            : time;
    }
}
