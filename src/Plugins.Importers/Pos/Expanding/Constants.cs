namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>
/// Works out the numbers that are needed while a file is read. A param that goes into one is marked as fixed,
/// because a later change to it could not reach what was built from it.
/// </summary>
internal sealed class Constants(Expander expander)
{
    private readonly Dictionary<string, (double Value, string Purpose)> used = [];

    public Parameter Mark(Parameter parameter) => used.TryGetValue(parameter.Name, out var use)
        ? parameter with { FixedBecause = parameter.FixedBecause ?? $"it decides {use.Purpose}" }
        : parameter;

    /// <summary>Whether an expression can be worked out without fixing any further param.</summary>
    public bool IsSettled(Expr expr) => expr.Walk().All(node =>
        node is Number || (node is Call call && IsPure(call))
            || (node is Reference reference && used.ContainsKey(reference.Name)));

    public double Evaluate(Expr expr, string purpose) => expr switch
    {
        Number number => number.Value,
        Reference reference => Read(reference, purpose),
        Call call when IsPure(call) => Apply(call.Function, Arguments(call, purpose)),
        _ => throw NotConstant(expr, purpose),
    };

    private static bool IsPure(Call call) => call.Function <= Function.Factorial
        && call.Arguments.Length >= Signature.Of(call.Function).Least
        && call.Arguments.Length <= Signature.Of(call.Function).Most;

    private static ModelException NotConstant(Expr expr, string purpose) =>
        new($"Only numbers, indices and constant params can decide {purpose}, and this is none of them.", expr.Place);

    private double[] Arguments(Call call, string purpose)
    {
        Budget.EnsureStack(call.Place);
        return [.. call.Arguments.Select(argument => Evaluate(argument, purpose))];
    }

    private double Read(Reference reference, string purpose)
    {
        var name = reference.Name;
        if (used.TryGetValue(name, out var known)) return known.Value;
        var found = expander.FamilyOf(name, output: false)?.Find(name)
            ?? expander.FamilyOf(name.Split('[')[0], output: false)?.Find(name);
        if (found is not var (statement, element))
        {
            var advice = Spelling.Suggest(name, expander.Names.Concat(expander.Dims.Names));
            throw new ModelException($"'{name}' is not a declared index, label, dim or param.{advice}", reference.Place);
        }

        if (statement.Keyword != "param") throw NotConstant(reference, purpose);
        var value = expander.Resolve(name, reference.Place!, () =>
            Evaluate(((Parameter)statement.Build(element)).Value, purpose));
        used[name] = (value, purpose);
        return value;
    }

    private static double Apply(Function function, double[] x) => function switch
    {
        Function.Add => x.Aggregate((a, b) => a + b),
        Function.Subtract => x[0] - x[1],
        Function.Multiply => x.Aggregate((a, b) => a * b),
        Function.Divide => x[0] / x[1],
        Function.Power => Math.Pow(x[0], x[1]),
        Function.Negate => -x[0],
        >= Function.Less and <= Function.Not => Holds(function, x) ? 1 : 0,
        Function.If => x[0] != 0 ? x[1] : x[2],
        Function.Min => x.Aggregate(Math.Min),
        Function.Max => x.Aggregate(Math.Max),
        Function.Atan2 => Math.Atan2(x[0], x[1]),
        Function.Mod => x[0] - (x[1] * Math.Floor(x[0] / x[1])),
        _ => Apply(function, x[0]),
    };

    private static bool Holds(Function function, double[] x) => function switch
    {
        Function.Less => x[0] < x[1],
        Function.LessOrEqual => x[0] <= x[1],
        Function.Greater => x[0] > x[1],
        Function.GreaterOrEqual => x[0] >= x[1],
        Function.Equal => x[0] == x[1],
        Function.NotEqual => x[0] != x[1],
        Function.And => x.All(value => value != 0),
        Function.Or => x.Any(value => value != 0),
        _ => x[0] == 0,
    };

    private static double Apply(Function function, double x) => function switch
    {
        Function.Abs => Math.Abs(x),
        Function.Sqrt => Math.Sqrt(x),
        Function.Exp => Math.Exp(x),
        Function.Ln => Math.Log(x),
        Function.Log10 => Math.Log10(x),
        Function.Sin => Math.Sin(x),
        Function.Cos => Math.Cos(x),
        Function.Tan => Math.Tan(x),
        Function.Asin => Math.Asin(x),
        Function.Acos => Math.Acos(x),
        Function.Atan => Math.Atan(x),
        Function.Sinh => Math.Sinh(x),
        Function.Cosh => Math.Cosh(x),
        Function.Tanh => Math.Tanh(x),
        Function.Asinh => Math.Asinh(x),
        Function.Acosh => Math.Acosh(x),
        Function.Atanh => Math.Atanh(x),
        Function.Floor => Math.Floor(x),
        Function.Ceil => Math.Ceiling(x),
        Function.Round => Math.Round(x, MidpointRounding.AwayFromZero),
        _ => x >= 0 && double.IsInteger(x)
            ? Enumerable.Range(1, (int)Math.Min(x, 171)).Aggregate(1.0, (a, b) => a * b)
            : double.NaN,
    };
}
