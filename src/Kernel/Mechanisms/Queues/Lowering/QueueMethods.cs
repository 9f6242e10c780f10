using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>What becomes of queues under each method: a fluid under <c>ode</c>, and entities under the rest.</summary>
internal static class QueueMethods
{
    public static Plan Lower(Plan plan)
    {
        if (plan.Model.Queues.IsEmpty) return plan;
        if (plan.IsDeterministic) return QueueFlows.Fluid(plan);
        if (plan.Method != Method.Markov) return plan;

        // With such times a queue of entities is itself a Markov process, and it still knows each wait.
        foreach (var (queue, noun, time) in plan.Model.Queues.SelectMany(Times))
        {
            if (Phases(plan, time) > 0) continue;
            throw new ModelException(
                $"The method markov takes only exponential and Erlang times, but the {noun} time of {Site.Of(queue)} "
                + $"is '{time}'. Use --method ssa.", time.Place ?? queue.Place);
        }

        return plan;
    }

    public static IEnumerable<(ServiceQueue Queue, string Noun, Expr Time)> Times(ServiceQueue queue) =>
        queue.Patience is null
            ? [(queue, "service", queue.Service)] : [(queue, "service", queue.Service), (queue, "patience", queue.Patience)];

    /// <summary>The number of equal exponential phases that make up a time, or 0 if none do.</summary>
    public static int Phases(Plan plan, Expr time)
    {
        if (time is not Draw draw) return 0;
        var (law, arguments) = BoundDraw.Of(draw, plan.Plugins);
        if (arguments.Any(argument => argument.Walk().Any(node => node is Draw))) return 0;

        // An argument that may change stands in as a fraction, so a gamma whose shape is whole only at first does not pass.
        int At(double unknown)
        {
            double[] values = [.. arguments.Select(argument => plan.Scope.Constant(argument) ?? unknown)];
            return law.Refuse(values) is null ? law.Phases(values) : 0;
        }

        return At(Math.PI) > 0 ? At(Math.PI) : draw.Distribution == "erlang" ? At(2) : 0;
    }
}
