using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>
/// Settles what each <c>lag</c> gives while it looks back to before the start: its third argument, with <c>t</c> the earlier
/// time and every state at its start value, or else the first value of its input.
/// </summary>
internal sealed class Prehistory(Model model)
{
    private readonly Dictionary<string, Expr> formulas =
        model.Formulas.Select(f => (f.Name, f.Value)).Concat(model.Flows.Select(f => (f.Name, f.Rate))).ToDictionary();

    private readonly Dependence onTime =
        Dependence.Through(model, node => node is Now or Call { Function: Function.Step or Function.Ramp or Function.Lag });
    private readonly Dictionary<string, Formula> shifted = [];
    private readonly Stack<(string Name, Expr Value, Expr Time)> pending = [];

    public static Model Lower(Model model)
    {
        if (!model.Formulas.Any(formula => formula.Value is Call { Function: Function.Lag })) return model;
        var pass = new Prehistory(model);
        ImmutableArray<Formula> settled =
            [.. model.Formulas.Select(formula => formula.Value is Call { Function: Function.Lag } lag
            ? formula with { Value = lag with { Arguments = [.. lag.Arguments[..2],
            pass.Before(lag, new Now() - lag.Arguments[1])] } }
            : formula)];
        while (pass.pending.TryPop(out var next))
            pass.shifted[next.Name] = new Formula(next.Name, pass.At(next.Value, next.Time));
        return model with { Formulas = [.. settled, .. pass.shifted.Values] };
    }

    private static Expr AtStart(Expr expr) => expr is Number ? expr : new Call(Function.Initial, expr);

    private Expr Before(Call lag, Expr time) => lag.Arguments.Length < 3 ? AtStart(lag.Arguments[0]) : At(lag.Arguments[2], time);

    private Expr At(Expr expr, Expr time) => !onTime.Holds(expr) ? AtStart(expr) : expr switch
    {
        Now => time,
        Reference formula => Shift(formula.Name, time),
        Call { Function: Function.Lag } lag => Before(lag, time - At(lag.Arguments[1], time)),
        Call { Function: Function.Step, Arguments: [var height, var at] } =>
            new Call(Function.If, time >= At(at, time), At(height, time), 0),
        Call { Function: Function.Ramp, Arguments: [var slope, var from] } =>
            At(slope, time) * new Call(Function.Max, time - At(from, time), 0),
        Call { Function: >= Function.Pulse } or Draw => AtStart(expr),
        _ => expr with { Arguments = [.. expr.Arguments.Select(argument => At(argument, time))] },
    };

    // Each formula is shifted once for each earlier time, so shared formulas stay shared.
    private Reference Shift(string formula, Expr time)
    {
        var name = Hidden.Name($"{formula} at {time}");
        if (time.Walk().Skip(Limits.ExpressionDepth).Any())
            throw new ModelException($"'{Hidden.Shown(formula)}' has no value before the start that does not depend on itself.",
                formulas[formula].Place);
        if (shifted.TryAdd(name, new Formula(name, 0))) pending.Push((name, formulas[formula], time));
        return new Reference(name);
    }
}
