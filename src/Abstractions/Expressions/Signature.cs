namespace PoissonPlatform;

/// <summary>How a function is spelt in the model language, and how many arguments it takes.</summary>
/// <param name="Function">The function.</param>
/// <param name="Name">Its name, or an operator's symbol.</param>
/// <param name="Least">The fewest arguments.</param>
/// <param name="Most">The most arguments.</param>
public sealed record Signature(Function Function, string Name, int Least, int Most)
{
    private const int Any = int.MaxValue;

    /// <summary>Every signature, in the order of <see cref="PoissonPlatform.Function"/>.</summary>
    public static ImmutableArray<Signature> All { get; } =
    [
        new(Function.Add, "+", 1, Any),
        new(Function.Subtract, "-", 2, 2),
        new(Function.Multiply, "*", 1, Any),
        new(Function.Divide, "/", 2, 2),
        new(Function.Power, "^", 2, 2),
        new(Function.Negate, "-", 1, 1),
        new(Function.Less, "<", 2, 2),
        new(Function.LessOrEqual, "<=", 2, 2),
        new(Function.Greater, ">", 2, 2),
        new(Function.GreaterOrEqual, ">=", 2, 2),
        new(Function.Equal, "==", 2, 2),
        new(Function.NotEqual, "!=", 2, 2),
        new(Function.And, "and", 1, Any),
        new(Function.Or, "or", 1, Any),
        new(Function.Not, "not", 1, 1),
        new(Function.If, "if", 3, 3),
        new(Function.Min, "min", 1, Any),
        new(Function.Max, "max", 1, Any),
        new(Function.Abs, "abs", 1, 1),
        new(Function.Sqrt, "sqrt", 1, 1),
        new(Function.Exp, "exp", 1, 1),
        new(Function.Ln, "ln", 1, 1),
        new(Function.Log10, "log10", 1, 1),
        new(Function.Sin, "sin", 1, 1),
        new(Function.Cos, "cos", 1, 1),
        new(Function.Tan, "tan", 1, 1),
        new(Function.Asin, "asin", 1, 1),
        new(Function.Acos, "acos", 1, 1),
        new(Function.Atan, "atan", 1, 1),
        new(Function.Sinh, "sinh", 1, 1),
        new(Function.Cosh, "cosh", 1, 1),
        new(Function.Tanh, "tanh", 1, 1),
        new(Function.Asinh, "asinh", 1, 1),
        new(Function.Acosh, "acosh", 1, 1),
        new(Function.Atanh, "atanh", 1, 1),
        new(Function.Atan2, "atan2", 2, 2),
        new(Function.Floor, "floor", 1, 1),
        new(Function.Ceil, "ceil", 1, 1),
        new(Function.Round, "round", 1, 1),
        new(Function.Mod, "mod", 2, 2),
        new(Function.Factorial, "factorial", 1, 1),
        new(Function.Pulse, "pulse", 2, 3),
        new(Function.Step, "step", 2, 2),
        new(Function.Ramp, "ramp", 2, 2),
        new(Function.Sample, "sample", 2, 2),
        new(Function.Lag, "lag", 2, 3),
        new(Function.Delay, "delay", 2, 4),
        new(Function.Smooth, "smooth", 2, 4),
        new(Function.Initial, "initial", 1, 1),
        new(Function.TimeAverage, "time_average", 1, 1),
        new(Function.Peak, "peak", 1, 1),
        new(Function.Total, "total", 1, 1),
        new(Function.IfRandom, "if_random", 2, 2),
        new(Function.PoissonFlow, "poisson_flow", 1, 1),
    ];

    /// <summary>Whether it is written as an operator, not as a call.</summary>
    public bool IsOperator => Function <= Function.Not;

    /// <summary>The signature of a function.</summary>
    public static Signature Of(Function function) => All[(int)function];

    /// <summary>The function that is called by this name, if there is one.</summary>
    public static Signature? Named(string name) =>
        All.FirstOrDefault(signature => !signature.IsOperator && signature.Name == name);
}
