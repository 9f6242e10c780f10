using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>
/// Rewrites <c>smooth</c>, <c>delay</c>, <c>time_average</c> and <c>peak</c> as hidden levels, which stay continuous under every
/// method. A <c>lag</c> stays a call, of three arguments: a hidden formula, the lag, and the value before the start.
/// </summary>
internal sealed class MemoryFunctions(Plan plan)
{
    public const int HighestOrder = 1000;

    private readonly Dictionary<string, Expr> lowered = [];
    private readonly Dictionary<string, int> turns = [];
    private readonly Dictionary<string, Formula> formulas = [];
    private readonly List<State> levels = [];
    private readonly List<Flow> flows = [];
    private readonly SortedSet<string> warnings = new(StringComparer.Ordinal);

    public static Plan Lower(Plan plan)
    {
        if (!plan.Model.Contains(IsLowered)) return plan;
        var pass = new MemoryFunctions(plan);
        var model = plan.Model.Rewrite((expr, owner) =>
            expr.Rewrite(node => IsLowered(node) ? pass.Replace((Call)node, owner) : node));
        return plan with
        {
            Model = Prehistory.Lower(model with
            {
                States = [.. model.States, .. pass.levels],
                Formulas = [.. model.Formulas, .. pass.formulas.Values],
                Flows = [.. model.Flows, .. pass.flows],
                Warnings = [.. model.Warnings, .. pass.warnings],
            }),
        };
    }

    private static bool IsLowered(Expr node) =>
        node is Call { Function: Function.Lag or Function.Delay or Function.Smooth or Function.TimeAverage or Function.Peak };

    // Calls with the same text share their levels, unless each makes draws of its own.
    private Expr Replace(Call call, object owner)
    {
        var text = Hidden.Shown(call.ToString());
        if (call.Contains(node => node is Draw or Opaque))
        {
            text = $"{text} in {(owner as Declaration)?.Name ?? (owner as ModelEvent)?.ToString() ?? "stop when"}";
            text = $"{text}, number {turns[text] = turns.GetValueOrDefault(text) + 1}";
        }

        if (lowered.TryGetValue(text, out var known)) return known;
        RefuseOutputs(call);
        var input = Name($"input of {text}", call.Arguments[0], call);
        return lowered[text] = Name($"value of {text}", call.Function switch
        {
            Function.Lag when FixedTime(call) == 0 => input,
            Function.Lag => call with { Arguments = call.Arguments.SetItem(0, input) },
            Function.TimeAverage => TimeAverage(call, text, input),
            Function.Peak => new Call(Function.Max, Level(Peaks.Record(input), input, call), input),
            _ => Chain(call, text, input),
        }, call);
    }

    // At the start and at an infinite time, the mean is the limit that it tends to: the value itself.
    private Call TimeAverage(Call call, string text, Reference input)
    {
        var integral = Level(Hidden.Name($"integral for {text}"), 0, call);
        Fill(text, null, integral, input, call);
        var elapsed = new Now() - plan.Timeline.Start;
        return new Call(Function.If, elapsed > 0 & elapsed < double.MaxValue, integral / elapsed, input);
    }

    // A delay's compartments hold material, so nothing is lost when its time changes. A smooth's hold values.
    private Expr Chain(Call call, string text, Reference input)
    {
        var order = Order(call);
        if (FixedTime(call) == 0) return input;
        var stay = Name($"stay in {text}", Stay(call, order), call);
        var start = call.Arguments.Length > 3 ? Name($"start of {text}", call.Arguments[3], call) : input;
        var isMaterial = call.Function == Function.Delay;
        var (upstream, passing) = ((Reference?)null, (Expr)input);
        for (var k = 1; k <= order; k++)
        {
            var level = Level(Hidden.Name($"part {k} of {text}"), isMaterial ? start * stay : start, call);
            Fill($"{text} into part {k}", isMaterial ? upstream : null, level, isMaterial ? passing
                : (passing - level) / stay, call);
            (upstream, passing) = (level, isMaterial ? level / stay : level);
        }

        if (isMaterial) Fill(text, upstream, null, passing, call);
        return passing;
    }

    // A fixed step longer than the stay would take more from a compartment than it holds.
    private Call Stay(Call call, int order)
    {
        var (time, known) = (call.Arguments[1], FixedTime(call));
        if (plan.Settings.Integrator is not (Integrator.Euler or Integrator.Rk4) || plan.Timeline.Step is not { } step)
            return new Call(Function.If, time > 0, time / order, double.NaN);
        if (known / order < step * (1 - 1e-9))
        {
            warnings.Add($"'{Hidden.Shown(call.ToString())}' is too short for the step, so its time was lengthened to "
                + $"{Site.Show(order * step)}. A step of {Site.Show(RoundSteps.RoundDown(known!.Value / order))} would do.");
        }

        return new Call(Function.If, time >= 0, new Call(Function.Max, time / order, step), double.NaN);
    }

    private double? FixedTime(Call call) => Constant(call.Arguments[1]) switch
    {
        (< 0 or double.NaN) and var wrong => throw Refusal(call, $"has the time {Site.Show(wrong)}, but it must be 0 or more"),
        var time => time,
    };

    private int Order(Call call) =>
        call.Arguments.Length < 3 ? 1
        : Constant(call.Arguments[2]) is { } order && Counts.Whole(order) is >= 1 and <= HighestOrder and var whole ? (int)whole
        : throw Refusal(call, $"needs a constant, whole order from 1 to the limit of {HighestOrder}");

    // This pass's own names are not in the plan's scope.
    private double? Constant(Expr expr) =>
        expr.Contains(node => node is Reference read && formulas.ContainsKey(read.Name)) ? null : plan.Scope.Constant(expr);

    private void RefuseOutputs(Call call)
    {
        var names = call.Walk().OfType<Reference>().Select(read => read.Name).Where(name => plan.Scope.Find(name) is null);
        if (names.FirstOrDefault(name => plan.Model.Outputs.Any(output => output.Name == name)) is { } late)
            throw Refusal(call, $"reads the output '{late}', which has a value only at the end. Make that a let");
    }

    private static ModelException Refusal(Call call, string predicate) =>
        new($"'{Hidden.Shown(call.ToString())}' {predicate}.", call.Place);

    private Reference Name(string text, Expr value, Call call)
    {
        var name = Hidden.Name(text);
        formulas[name] = new Formula(name, value) { Place = call.Place };
        return new Reference(name);
    }

    private Reference Level(string name, Expr start, Call call)
    {
        levels.Add(new State(name, StateKind.Level, start) { Place = call.Place });
        return new Reference(name);
    }

    private void Fill(string text, Reference? from, Reference? to, Expr rate, Call call) => flows.Add(
        new Flow(Hidden.Name(text), from is null ? [] : [new(from.Name, 1)], to is null ? []
            : [new(to.Name, 1)], rate)
        { Place = call.Place });
}
