using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>
/// Rewrites <c>step</c>, <c>ramp</c>, <c>pulse</c>, <c>sample</c> and <c>initial</c> as hidden parameters that events set.
/// Their jumps then happen at exact times under every method, and rates stay constant between them.
/// </summary>
internal sealed class TimeFunctions(Plan plan)
{
    private readonly SortedDictionary<string, Parameter> parameters = new(StringComparer.Ordinal);
    private readonly List<ModelEvent> switches = [];
    private readonly List<ModelEvent> samples = [];

    public static Plan Lower(Plan plan)
    {
        if (!plan.Model.Contains(IsLowered)) return plan;
        var lowering = new TimeFunctions(plan);
        var model = plan.Model.Rewrite((expr, _) => expr.Rewrite(lowering.Replace));

        // Switches come before the user's events at an instant, and samples after them.
        return plan with
        {
            Model = model with
            {
                Parameters = [.. model.Parameters, .. lowering.parameters.Values],
                Events = [.. InNameOrder(lowering.switches), .. model.Events, .. InNameOrder(lowering.samples)],
            },
        };
    }

    private static bool IsLowered(Expr node) =>
        node is Call { Function: Function.Step or Function.Ramp or Function.Pulse or Function.Sample or Function.Initial };

    private static IEnumerable<ModelEvent> InNameOrder(List<ModelEvent> events) =>
        events.OrderBy(e => e.Name, StringComparer.Ordinal);

    private Expr Replace(Expr node) => node is not Call { Arguments: var x } call ? node : call.Function switch
    {
        Function.Step => new Call(Function.If, HasCome(x[1], call), x[0], 0),
        Function.Ramp => new Call(Function.If, HasCome(x[1], call), x[0] * (new Now() - x[1]), 0),
        Function.Pulse => x[0] * Pulses(x[1], x.Length > 2 ? x[2] : 0, call) / new TimeStep(),
        Function.Sample => Hold(call.ToString(), x[0], call, self => samples.Add(Setting(self, new Every(x[1]), x[0], call))),
        Function.Initial => Hold(call.ToString(), x[0], call, _ => { }),
        _ => node,
    };

    private Expr HasCome(Expr time, Call call)
    {
        var test = new Now() >= time;
        if (!IsFixed(time)) return test;
        return Hold(test.ToString(), test, call, self => switches.Add(Setting(self, new At(time), 1, call)));
    }

    /// <summary>The number of pulses in force: each starts at its time and lasts one step.</summary>
    private Reference Pulses(Expr first, Expr interval, Call call) => Hold($"pulses({first}, {interval})", 0, call, self =>
    {
        var wait = new Call(Function.If, interval > 0, interval, double.PositiveInfinity);
        switches.Add(Setting(self, new Every(wait, first), self + 1, call));
        switches.Add(Setting(self, new Every(wait, first + new TimeStep()), new Call(Function.Max, self - 1, 0),
            call) with
        { Name = self.Name + " " });
    });

    // Hidden parameters are not in the plan's scope yet.
    private bool IsFixed(Expr expr) => expr.Walk().All(node => node switch
    {
        Now or Draw => false,
        Reference read => plan.Scope.Find(read.Name) is not null && plan.Scope.Constant(read) is not null,
        _ => true,
    });

    private Reference Hold(string text, Expr start, Call call, Action<Reference> schedule)
    {
        var self = new Reference(Hidden.Name(text));
        if (parameters.TryAdd(self.Name, new Parameter(self.Name, start) { Place = call.Place })) schedule(self);
        return self;
    }

    private static ModelEvent Setting(Reference target, Trigger trigger, Expr value, Call call) =>
        new(trigger, [new Assignment(target.Name, value)]) { Name = target.Name, Place = call.Place };
}
