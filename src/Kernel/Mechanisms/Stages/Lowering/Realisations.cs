using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Stages;

/// <summary>Chooses the form of each stage, from the method and the stage's <c>by</c> clause.</summary>
internal sealed class Realisations(Plan plan)
{
    private Scope? typical;
    private Dependence? change;

    /// <summary>How the passages of a chain handle time: event by event if all the model's random flows do.</summary>
    public FlowTiming? PassageTiming { get; } = plan.Method switch
    {
        Method.Ode => null,
        Method.Markov => FlowTiming.Ssa,
        _ => plan.Model.Flows.Select(flow => flow.Timing).OfType<FlowTiming>().Distinct().ToArray() is [FlowTiming.Ssa]
            ? FlowTiming.Ssa
            : FlowTiming.Poisson,
    };

    /// <summary>Whether any stage needs the run to have a step.</summary>
    public static bool NeedStep(Plan plan)
    {
        if (plan.Model.Stages.IsEmpty || plan.Method is not (null or Method.Ode)) return plan.Method == Method.Poisson
            && !plan.Model.Stages.IsEmpty;

        // A chain cannot be fitted before the functions of time in its stay are lowered.
        var realisations = new Realisations(plan);
        return plan.Model.Stages.Any(stage => stage.Realisation != "chain" && realisations.Of(stage).Form is Timetable timetable
            ? timetable.NeedsStep
            : realisations.PassageTiming == FlowTiming.Poisson);
    }

    public Realised Of(Stage stage)
    {
        var stay = Stay.Of(stage, plan.Plugins);
        var values = TypicalValues(stage, stay);
        var plugin = plan.Plugins.Require<IDelayRealisation>(NameFor(stage, stay, values), "delay realisation", stage.Place);
        var isSliced = plugin.Name != "chain" || PassageTiming == FlowTiming.Poisson;
        var sojourn = new Sojourn(stay.Law, [.. values ?? new double[stay.Values.Length]])
        {
            Step = isSliced && values is not null ? plan.Timeline.Step : null,
        };
        DelayForm form;
        try
        {
            form = plugin.Realise(sojourn);
        }
        catch (ModelException wrong) when (wrong.Problems is [{ Place: null } problem])
        {
            throw Refusal(stage, $"cannot run by {plugin.Name}: {(values is null ? WhyNoLaw(stay) : problem.Cause)}");
        }

        if (form is Compartments && values is null) throw Refusal(stage, $"cannot run by {plugin.Name}: {WhyNoLaw(stay)}");
        return new Realised(stage, stay, form, values) { KeepsShape = form is Timetable || KeepsShape(stay, values!) };
    }

    private static ModelException Refusal(Stage stage, string predicate) =>
        new(Hidden.Shown($"{Site.Of(stage)} {predicate.TrimEnd('.')}."), stage.Sojourn.Place ?? stage.Place);

    private static string WhyNoLaw(Stay stay) => stay.IsCompound
        ? "its stay is not one distribution. Write it as one, with mixture or truncated if need be, "
            + "or use 'by entities' and a random method"
        : "its stay has no allowed value at the start";

    private string NameFor(Stage stage, Stay stay, double[]? values)
    {
        var written = stage.Realisation ?? "buffer";
        if (stage.Realisation is not null) plan.Plugins.Require<IDelayRealisation>(written, "delay realisation", stage.Place);
        bool IsErlang() =>
            values is not null && stay.Law.Phases(values) is > 0 and var phases && phases <= Limits.ErlangPhases
            && KeepsShape(stay, values);
        return plan.Method switch
        {
            null => written,
            Method.Poisson => "buffer",
            Method.Markov when IsErlang() => "chain",
            Method.Markov =>
                throw Refusal(stage, $"stays for {stage.Sojourn}, but --method markov takes only exponential times, and Erlang "
                + $"times with a fixed number of phases up to {Limits.ErlangPhases}. Use --method ssa"),
            Method.Ode when stay.IsCompound => throw Refusal(stage, $"cannot hold real amounts: {WhyNoLaw(stay)}"),

            // In a chain a new delay time would change the stays under way, which it does not in the random model.
            Method.Ode => written == "chain" || (IsErlang() && !stay.Values.Any(Changes)) ? "chain" : "buffer",
            _ => "entities",
        };
    }

    /// <summary>
    /// The law's values at the start, with random ones at their means; or null if there are none that it allows.
    /// </summary>
    private double[]? TypicalValues(Stage stage, Stay stay)
    {
        if (stay.IsCompound) return null;
        double?[] known = [.. stay.Values.Select(value => plan.Scope.AtStart(value) ?? Typical(value))];
        if (known.Contains(null)) return null;
        double[] values = [.. known.Select(value => value!.Value)];
        var refusal = stay.Law.Refuse(values)
            ?? (stay.Law.Quantile(values, 1) < 0
                ? $"the sojourn time {Site.Show(stay.Law.Quantile(values, 0.5))} is negative" : null);
        return refusal is null ? values
            : stay.Values.All(IsConstant) ? throw Refusal(stage, $"cannot keep its members for {stage.Sojourn}: {refusal}")
            : null;
    }

    private double? Typical(Expr value)
    {
        var (model, timeline) = (plan.Model, plan.Timeline);
        typical ??= new Scope(model.Rewrite((expr, _) => DemographicMeans.MeansOf(expr, plan.Plugins)), false, timeline.Start,
            timeline.Step);
        return typical.AtStart(value);
    }

    private bool IsConstant(Expr value) => plan.Scope.Constant(value) is not null;

    /// <summary>Whether a value can change within one replication.</summary>
    private bool Changes(Expr value)
    {
        if (change is null)
        {
            var assigned = Scope.Assigned(plan.Model);
            change = Dependence.Through(plan.Model,
                node => node is Now or Draw or Call { Function: >= Function.Pulse and not Function.Initial }
                || (node is Reference read
                    && (assigned.Contains(read.Name) || plan.Scope.Find(read.Name) is not (Formula or Flow or Parameter))));
        }

        return change.Holds(value);
    }

    /// <summary>
    /// Whether the values that are not constant only stretch the law, as far as a change in each of them shows.
    /// </summary>
    private bool KeepsShape(Stay stay, double[] values)
    {
        double Scatter(double[] at) =>
            stay.Law.Refuse(at) is null ? stay.Law.Variance(at) / Math.Pow(stay.Law.Mean(at), 2) : double.NaN;
        return Enumerable.Range(0, values.Length).Where(i => !IsConstant(stay.Values[i])).All(i =>
            Math.Abs(Scatter([.. values[..i], 2 * values[i] + 1, .. values[(i + 1)..]]) - Scatter(values)) < 1e-9);
    }
}

/// <summary>A stage with the form that it takes in this run, and its law's typical values if it has any.</summary>
internal sealed record Realised(Stage Stage, Stay Stay, DelayForm Form, double[]? Typical)
{
    /// <summary>False for compartments that were fitted to a shape which the stay may not always have.</summary>
    public bool KeepsShape { get; init; }
}
