using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Mechanisms.Processes;
using PoissonPlatform.Kernel.Mechanisms.Queues;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Preparation;

/// <summary>Takes a model and its settings to a plan that the clock can run.</summary>
internal static class Planner
{
    // Each pass rewrites some of the language in terms of the rest, so its place in this list matters.
    private static readonly Func<Plan, Plan>[] Passes =
    [
        ProcessMethods.Lower,
        QueueMethods.Lower,
        DemographicMeans.Lower,
        MemoryFunctions.Lower,
        StepDraws.Lower,
        TimeFunctions.Lower,
        Totals.Lower,
        FlowCouplings.Lower,
        Noises.Lower,
        StageLowering.Lower,
        Peaks.Lower,
        VaryingRates.Lower,
    ];

    public static Plan Plan(Model model, RunSettings settings, PluginSet plugins)
    {
        SettingsChecker.Check(settings);
        ModelChecker.Check(model, plugins);
        settings = settings with
        {
            Seed = settings.Seed ?? (ulong)Random.Shared.Next(),
            Method = settings.Method ?? model.Method,
            Integrator = settings.Integrator ?? model.Integrator,
        };

        model = MethodForms.Choose(model, settings.Method);
        model = Overrides.Apply(model, settings.Set);
        (model, var recorded) = Observed.Add(model, settings);
        model = Pruning.Apply(model, recorded);
        model = Overrides.FollowEvents(model);
        model = Timings.Apply(model, settings);

        var timeline = Timelines.Of(model, settings, recorded.Length);
        var plan = new Plan(settings, plugins, timeline) { Model = model, Recorded = recorded };
        if (timeline.Step is null && StepChoice.IsNeeded(plan)) plan = StepChoice.Choose(plan, Lower);
        plan = Lower(plan);
        var until = plan.Timeline.IsEndless ? (double?)null : plan.Timeline.End;
        return plan with { Settings = plan.Settings with { Dt = plan.Timeline.Step, Until = until } };
    }

    private static Plan Lower(Plan plan) => Passes.Aggregate(plan, (lowered, pass) => pass(lowered));
}
