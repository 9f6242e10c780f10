using PoissonPlatform.Kernel;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Replications;
using PoissonPlatform.Studies.Structure;

namespace PoissonPlatform.Studies.Steps;

/// <summary>
/// Chooses between slices and the SSA. A short sliced pilot counts the events, and Euler's method on the deterministic model
/// gives the bias of a step. Neither costs more in a large population.
/// </summary>
internal sealed class MethodAdviser
{
    private const double Tolerance = 0.01, Rounding = 1e-9;
    private const int Replications = 32, MostFlows = 500;

    // The most slices times flows in one replication of the pilot, and in one run of Euler's method.
    private const double MostDraws = 2e5, MostEulerDraws = 4e6;

    // The events in a slice at which the two cost the same, from the table of accuracy for the time in docs/figures.md.
    // An SSA that must leave the vector lanes, where slices need not, loses much sooner.
    private const double BreakEven = 3, BreakEvenOutsideLanes = 0.1;

    private const string Firings = "events in the pilot", Length = "end of the pilot";

    private readonly Model model;
    private readonly RunSettings settings;
    private readonly StudyContext context;
    private readonly RunResult pilot;
    private readonly bool capped;
    private readonly Dictionary<double, RunResult?> eulers = [];

    private MethodAdviser(Model model, RunSettings settings, StudyContext context)
    {
        (this.model, this.settings, this.context) = (model, settings, context);
        Output[] counted = [new(Firings, Workload.Firings(model)), new(Length, Notation.T)];
        var simulation = context.Prepare(model with { Outputs = [.. model.Outputs, .. counted] }, settings);
        var tally = simulation.RunRange(0, Replications, new() { Cancellation = context.Cancellation });
        (pilot, capped) = (simulation.Finish(tally), tally.Incidents.Count(Incident.StepTooLong) > 0);
    }

    /// <summary>Gives null if the model has no such choice, or if the pilot fails.</summary>
    /// <param name="model">The model.</param>
    /// <param name="asked">The model, prepared with the user's settings.</param>
    /// <param name="context">The plugins, and the way to stop.</param>
    public static MethodAdvice? Advise(Model model, Simulation asked, StudyContext context)
    {
        if (!asked.Plan.Model.Flows.Any(flow => flow.Timing is not null) || asked.Plan.Model.Flows.Length > MostFlows
            || !model.Queues.IsEmpty || !model.Processes.IsEmpty) return null;

        // The pilot has a seed of its own, so the advice is the same each time.
        var settings = asked.Settings with
        {
            Method = Method.Poisson,
            Guard = Guard.Mean,
            Ssa = null,
            Seed = 0,
            Every = null,
            Record = [],
            Bands = false,
        };
        try
        {
            var exact = context.Prepare(model, settings with { Method = Method.Ssa });
            return Advise(model, context.Prepare(model, settings), exact, context);
        }
        catch (Exception fault) when (fault is ModelException or SimulationException)
        {
            return null;
        }
    }

    private static MethodAdvice? Advise(Model model, Simulation sliced, Simulation exact, StudyContext context)
    {
        var (flows, timeline) = (sliced.Plan.Flows(FlowTiming.Poisson).Length, sliced.Plan.Timeline);
        if (flows == 0 || timeline.Step is not { } dt) return null;
        var until = Math.Min(timeline.End, timeline.Start + dt * Math.Ceiling(MostDraws / flows));
        var adviser = new MethodAdviser(model, sliced.Settings with { Until = until }, context);
        var (events, ends) = (adviser.pilot[Firings].Mean, adviser.pilot[Length]);
        if (events == 0 || ends.Mean <= timeline.Start) return null;

        // A capped flow hides the bias: the pilot and Euler's method both stop at an empty stock, whatever the step.
        if (adviser.capped)
        {
            var shorter = Advise(model, context.Prepare(model, sliced.Settings with { Dt = dt / 4 }), exact, context);
            return shorter is null ? null
                : shorter with { Given = new(dt, 4 * shorter.Given.Events, double.PositiveInfinity, null) };
        }

        var breakEven = sliced.Execution.Lanes > 1 && exact.Execution.Lanes == 1 ? BreakEvenOutsideLanes : BreakEven;
        var given = adviser.Judge(dt, events * dt / (ends.Mean - timeline.Start));
        var advised = given;
        while (advised.Bias > Tolerance && advised.Events >= breakEven)
        {
            // Past the bound on work, the bias is taken to halve with the step.
            var half = advised with { Dt = advised.Dt / 2, Events = advised.Events / 2, Bias = advised.Bias / 2 };
            var draws = 2 * flows * (ends.Max - timeline.Start) / half.Dt;
            if (draws <= MostEulerDraws) half = adviser.Judge(half.Dt, half.Events);
            else if (double.IsInfinity(half.Bias)) return null;
            advised = half;
        }

        return new(advised.Events < breakEven ? Method.Ssa : Method.Poisson, given, advised,
            until < timeline.End && ends.Max >= until ? until : null);
    }

    private Slicing Judge(double dt, double events)
    {
        if ((Euler(dt), Euler(dt / 2)) is not ({ } coarse, { } fine))
            return new(dt, events, double.PositiveInfinity, null);

        // Richardson's rule. An output near 0 is judged against its spread, or against one entity if it is always 0.
        // Any other that chance never moves owes nothing to the slices.
        var shifts = (
            from output in fine.Outputs
            let seen = pilot[output.Name]
            let shift = 2 * Math.Abs(coarse[output.Name].Mean - output.Mean)
            where seen.Sd > 0 || seen.Mean == 0
            let bias = shift / Math.Max(Math.Abs(output.Mean), seen.Sd > 0 ? Math.Max(Math.Abs(seen.Mean), seen.Sd) : 1)
            where bias is not < Rounding
            select new Slicing(dt, events, double.IsNaN(bias) ? double.PositiveInfinity : bias, output.Name)).ToList();

        // The states speak only if no declared output does. A chance of extinction, say, is always 0 without chance.
        var declared = shifts.FindAll(one => model.Outputs.Any(output => output.Name == one.Output));
        return (declared.Count > 0 ? declared : shifts).MaxBy(one => one.Bias) ?? new(dt, events, 0, null);
    }

    private RunResult? Euler(double dt)
    {
        if (eulers.TryGetValue(dt, out var known)) return known;
        try
        {
            var euler = settings with
            {
                Method = Method.Ode,
                Integrator = Integrator.Euler,
                Dt = dt,
                Until = pilot[Length].Max,
                Replications = 1,
            };
            return eulers[dt] = context.Prepare(model, euler).Run(new() { Cancellation = context.Cancellation });
        }
        catch (SimulationException)
        {
            return eulers[dt] = null;
        }
    }
}
