using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Preparation;

/// <summary>Chooses a step for a model that needs one and gives none, from how fast its rates respond at the start.</summary>
internal static class StepChoice
{
    /// <summary>The share of the shortest time scale that one step may take.</summary>
    private const double Share = 0.01;

    private const double FewestSteps = 200;

    public static bool IsNeeded(Plan plan) =>
        plan.Model.Flows.Any(flow => flow.Timing == FlowTiming.Poisson)
        || plan.Settings.Integrator is Integrator.Euler or Integrator.Rk4
        || Realisations.NeedStep(plan)
        || plan.Model.Contains(node => node is TimeStep or Call { Function: Function.Pulse });

    /// <param name="plan">A plan with no step.</param>
    /// <param name="lower">Lowers a plan, so that its rates can be evaluated.</param>
    public static Plan Choose(Plan plan, Func<Plan, Plan> lower)
    {
        StepDraws.RequireStep(plan);
        var timeline = plan.Timeline;
        var longest = timeline.IsEndless || timeline.End == timeline.Start ? 1 : (timeline.End - timeline.Start) / FewestSteps;
        Plan WithStep(double step) =>
            plan with { Timeline = new Timeline(timeline.Start, timeline.End, step, timeline.Grid), Model = plan.Model };

        // The pilot has a seed of its own, so the step does not depend on the run's.
        var pilot = new ReplicationState(lower(WithStep(longest) with { Settings = plan.Settings with { Seed = 0 } }));
        pilot.Start(0);
        var speed = Math.Max(FastestFlow(pilot), FastestStage(plan));
        var step =
            RoundSteps.RoundDown(speed > 0 ? Math.Min(Share / speed, timeline.IsEndless ? double.MaxValue : longest) : longest);
        return WithStep(step)
            .Warn($"No step was given, so dt = {Site.Show(step)} was chosen from the model's rates. "
                + "Set it with --dt or 'time ... step'.");
    }

    /// <summary>The greatest rate per member at which a state is drained, or at which a flow responds to its own ends.</summary>
    private static double FastestFlow(ReplicationState pilot)
    {
        var (scope, values) = (pilot.Plan.Scope, pilot.Values);
        var drain = new double[values.Length];
        double fastest = 0;
        foreach (var flow in pilot.Plan.Model.Flows.OrderBy(flow => flow.Name, StringComparer.Ordinal))
        {
            var rate = pilot.Compile(flow.Rate);
            foreach (var term in flow.Sources.Concat(flow.Targets)
                .Where(term => !Hidden.Is(term.State) || scope.IsCounted(term.State)))
            {
                var slot = scope.Slot(term.State);
                var speed = Response(rate, values, slot);
                if (flow.Sources.Contains(term))
                    speed = drain[slot] += Math.Max(speed, scope.IsCounted(term.State) ? PerMember(rate, values, slot) : 0);
                fastest = Math.Max(fastest, speed);
            }
        }

        return fastest;
    }

    private static double Response(Routine rate, double[] values, int slot)
    {
        var (content, before) = (values[slot], rate.Evaluate());
        var nudge = Math.Max(1, Math.Abs(content) * 1e-6);
        values[slot] += nudge;
        var response = Math.Abs(rate.Evaluate() - before) / nudge;
        values[slot] = content;
        return double.IsFinite(response) ? response : 0;
    }

    private static double PerMember(Routine rate, double[] values, int slot) =>
        Math.Abs(rate.Evaluate()) / Math.Max(values[slot], 1) is var speed && double.IsFinite(speed) ? speed : 0;

    private static double FastestStage(Plan plan) => plan.Model.Stages
        .Select(stage => plan.Scope.AtStart(DemographicMeans.MeansOf(stage.Sojourn, plan.Plugins)))
        .Select(stay => stay > 0 ? 1 / stay.Value : 0).DefaultIfEmpty().Max();
}
