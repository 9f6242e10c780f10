using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>
/// Refuses processes under the methods that have no entities, and adds the hidden levels that hold what entities wait for.
/// </summary>
internal static class ProcessMethods
{
    public static Plan Lower(Plan plan)
    {
        var model = plan.Model;
        if (model.Processes.IsEmpty) return plan;
        if (plan.Method is Method.Ode or Method.Markov)
        {
            var method = plan.Method.Value.ToString().ToLowerInvariant();
            throw new ModelException(
                $"{Site.Of(model.Processes[0])} is C# code, which the method {method} cannot run. "
                + "Use another method, or a stage or queue in its place.", model.Processes[0].Place);
        }

        if (model.Processes.FirstOrDefault(process => !plan.Scope.IsCounted(process.Name)) is { } real)
            throw new ModelException($"{Site.Of(real)} has whole members, so it cannot be made continuous.", real.Place);

        var bounds = model.Facilities.Where(facility => facility.Kind is FacilityKind.Watch or FacilityKind.Container)
            .SelectMany(facility => (string[])[Threshold.Bound(facility, 1), Threshold.Bound(facility, -1)]);
        var levels = bounds.Select(name => new State(name, StateKind.Level, 0));
        return plan with { Model = model with { States = [.. model.States, .. levels] } };
    }
}
