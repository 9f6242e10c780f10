using PoissonPlatform.Kernel;
using PoissonPlatform.Studies.Structure;

namespace PoissonPlatform.Studies.Bias;

/// <summary>
/// How both sides handle time, so that step error cannot pass for bias: event by event against an adaptive integrator, or
/// slices against Euler's method with the same step and the same delays.
/// </summary>
/// <param name="Model">The model for both sides.</param>
/// <param name="Stochastic">The settings of the stochastic side.</param>
/// <param name="Step">The step that both take, or null if both are exact.</param>
internal sealed record Footing(Model Model, RunSettings Stochastic, double? Step)
{
    /// <summary>Past this many events in all, a sliced model is left sliced.</summary>
    private const double MostEvents = 2e9;

    public RunSettings Deterministic => Stochastic with { Method = Method.Ode };

    public static Footing Of(Model model, RunSettings settings, StudyContext context)
    {
        if (settings.Method == Method.Ode)
            throw new ModelException(
                "--method chooses how the stochastic side runs, so it cannot be ode. Leave it out, or use ssa.");
        model = model with { Method = null, Integrator = null };
        settings = settings with { Guard = Guard.Mean, Integrator = null };
        var isSliced = settings.Method is Method.Poisson or Method.Bernoulli
            || (settings.Method is null && IsTooBusy(model, settings, context));
        return isSliced ? Sliced(model, settings, context) : Exact(model, settings, context);
    }

    private static Footing Exact(Model model, RunSettings settings, StudyContext context)
    {
        // Real amounts in a buffer are spread over steps, which entities are not, so the steps are made very short.
        const double BufferSteps = 20_000;
        settings = settings with { Method = settings.Method ?? Method.Ssa };
        var plan = context.Prepare(model, settings with { Method = Method.Ode }).Plan;
        var readsStep = context.Prepare(model, settings).Plan.Model.Contains(node => node is TimeStep);
        if (plan.Model.Stages.IsEmpty || readsStep || plan.Timeline.Step is not { } step) return new(model, settings, null);
        var span = plan.Timeline.End - plan.Timeline.Start;
        return new(model, settings with
        {
            Dt = settings.Dt
            ?? Math.Min(step, span > 0 ? Math.Max(span / BufferSteps, step / 20) : step)
        }, null);
    }

    private static bool IsTooBusy(Model model, RunSettings settings, StudyContext context)
    {
        if (!model.Stages.IsEmpty || !model.Queues.IsEmpty || model.Events.Any(e => e.Trigger is When)) return false;
        var own = context.Prepare(model, settings with { Method = Method.Poisson });
        return own.IsRandom && model.Flows.All(flow => flow.Timing != FlowTiming.Ssa)
            && Workload.Events(model, own.Settings, context) * own.Settings.Replications > MostEvents;
    }

    // The method ode makes an Erlang stage a chain, so the stochastic side must too.
    private static Footing Sliced(Model model, RunSettings settings, StudyContext context)
    {
        if (!model.Queues.IsEmpty)
            throw new ModelException("A queue has no steps that both sides could share. Use --method ssa.");
        var step = context.Prepare(model, settings with { Method = Method.Poisson }).Settings.Dt;
        if (step is null) return Exact(model, settings with { Method = null }, context);
        settings = settings with { Method = Method.Poisson, Dt = step, Integrator = Integrator.Euler };
        if (model.Stages.IsEmpty) return new(model, settings, step);

        var buffers = Simulation.Prepare(model, settings with { Method = Method.Ode }, context.Plugins).Plan.Model.Stages;
        string Form(Stage stage) => buffers.Any(buffer => buffer.Name == stage.Name) ? "buffer" : "chain";
        model = model with
        {
            Stages = [.. model.Stages.Select(stage => stage with { Realisation = Form(stage) })],
            Flows = [.. model.Flows.Select(flow => flow.Timing is null ? flow : flow with { Timing = FlowTiming.Poisson })],
        };
        return new(model, settings with { Method = null }, step);
    }
}
