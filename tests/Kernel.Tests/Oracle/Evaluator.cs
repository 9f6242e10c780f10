namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>Walks an expression tree, and gives a function that reads its present value.</summary>
internal sealed class Evaluator(Model model, OdeSystem ode, TextbookSampler sampler)
{
    /// <summary>What each name reads, but for formulas.</summary>
    public Dictionary<string, Func<double>> Names { get; } = [];

    /// <summary>What each flow has carried.</summary>
    public Dictionary<string, Variable> Totals { get; } = model.Flows.ToDictionary(flow => flow.Name, _ => new Variable());

    /// <summary>Each <c>peak</c>, with what it watches. The simulator raises them.</summary>
    public List<(Variable Peak, Func<double> Watched)> Peaks { get; } = [];

    /// <summary>The times at which a function of time may jump or bend. No integration step spans one.</summary>
    public List<double> Breakpoints { get; } = [.. model.Tables.SelectMany(table => table.X)];

    /// <summary>Functions with memory start from the values that hold when this is called.</summary>
    public Func<double> Reader(Expr expression)
    {
        if (expression is Call { Function: Function.Total, Arguments: [Reference flow] }) return () => Totals[flow.Name].Value;
        Func<double>[] arguments = [.. expression.Arguments.Select(Reader)];
        if (expression is Call { Function: Function.Step }) Breakpoints.Add(arguments[1]());
        if (expression is Call { Arguments: [Now, Number bound] }) Breakpoints.Add(bound.Value);
        return expression switch
        {
            Number { Value: var value } => () => value,
            Now => () => ode.Time,
            Reference { Name: var name } =>
                Names.GetValueOrDefault(name) ?? Reader(model.Formulas.Single(formula => formula.Name == name).Value),
            Draw { ArgumentNames.IsEmpty: true } draw => () => sampler.Draw(draw.Distribution, [.. arguments.Select(a => a())]),
            Lookup lookup => LookUp(model.Tables.Single(table => table.Name == lookup.Table), arguments.Single()),
            Call call => Apply(call.Function, arguments),
            _ => throw new NotSupportedException($"The oracle cannot read {expression}."),
        };
    }

    private static Func<double> LookUp(Table table, Func<double> argument) => () =>
    {
        var (x, i) = (argument(), 0);
        while (i + 1 < table.X.Length && table.X[i + 1] <= x) i++;
        if (table.Steps || x < table.X[0] || i + 1 == table.X.Length) return table.Values[i];
        return table.Values[i] + (table.Values[i + 1] - table.Values[i]) * (x - table.X[i]) / (table.X[i + 1] - table.X[i]);
    };

    private Func<double> Apply(Function function, Func<double>[] arguments) => (function, arguments) switch
    {
        (Function.Add, _) => arguments.Aggregate((a, b) => () => a() + b()),
        (Function.Multiply, _) => arguments.Aggregate((a, b) => () => a() * b()),
        (Function.Min, _) => arguments.Aggregate((a, b) => () => Math.Min(a(), b())),
        (Function.Max, _) => arguments.Aggregate((a, b) => () => Math.Max(a(), b())),
        (Function.And, _) => arguments.Aggregate((a, b) => () => a() != 0 && b() != 0 ? 1 : 0),
        (Function.Or, _) => arguments.Aggregate((a, b) => () => a() != 0 || b() != 0 ? 1 : 0),
        (Function.Subtract, [var a, var b]) => () => a() - b(),
        (Function.Divide, [var a, var b]) => () => a() / b(),
        (Function.Power, [var a, var b]) => () => Math.Pow(a(), b()),
        (Function.Negate, [var a]) => () => -a(),
        (Function.Less, [var a, var b]) => () => a() < b() ? 1 : 0,
        (Function.LessOrEqual, [var a, var b]) => () => a() <= b() ? 1 : 0,
        (Function.Greater, [var a, var b]) => () => a() > b() ? 1 : 0,
        (Function.GreaterOrEqual, [var a, var b]) => () => a() >= b() ? 1 : 0,
        (Function.Equal, [var a, var b]) => () => a() == b() ? 1 : 0,
        (Function.If, [var condition, var a, var b]) => () => condition() != 0 ? a() : b(),
        (Function.Abs, [var a]) => () => Math.Abs(a()),
        (Function.Sqrt, [var a]) => () => Math.Sqrt(a()),
        (Function.Exp, [var a]) => () => Math.Exp(a()),
        (Function.Ln, [var a]) => () => Math.Log(a()),
        (Function.Sin, [var a]) => () => Math.Sin(a()),
        (Function.Cos, [var a]) => () => Math.Cos(a()),
        (Function.Step, [var height, var at]) => () => ode.Time >= at() ? height() : 0,
        (Function.Smooth, [var a, var time]) => Smooth(a, time),
        (Function.TimeAverage, [var a]) => TimeAverage(a),
        (Function.Peak, [var a]) => Peak(a),
        _ => throw new NotSupportedException($"The oracle cannot apply {function} to {arguments.Length} arguments."),
    };

    private Func<double> Smooth(Func<double> input, Func<double> time)
    {
        var smoothed = new Variable { Value = input() };
        ode.Add(smoothed, () => (input() - smoothed.Value) / time());
        return () => smoothed.Value;
    }

    private Func<double> TimeAverage(Func<double> input)
    {
        var (integral, start) = (new Variable(), ode.Time);
        ode.Add(integral, input);
        return () => ode.Time > start ? integral.Value / (ode.Time - start) : input();
    }

    private Func<double> Peak(Func<double> input)
    {
        var peak = new Variable { Value = input() };
        Peaks.Add((peak, input));
        return () => peak.Value;
    }
}
