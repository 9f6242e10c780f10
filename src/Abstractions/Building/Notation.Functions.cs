namespace PoissonPlatform;

// The built-in functions.
public static partial class Notation
{
    /// <summary>The second argument if the first is not 0, else the third.</summary>
    public static Expr If(Expr condition, Expr then, Expr otherwise) => new Call(Function.If, condition, then, otherwise);

    /// <summary>The absolute value.</summary>
    public static Expr Abs(Expr x) => new Call(Function.Abs, x);

    /// <summary>The square root.</summary>
    public static Expr Sqrt(Expr x) => new Call(Function.Sqrt, x);

    /// <summary>The exponential function.</summary>
    public static Expr Exp(Expr x) => new Call(Function.Exp, x);

    /// <summary>The natural logarithm.</summary>
    public static Expr Ln(Expr x) => new Call(Function.Ln, x);

    /// <summary>The common logarithm.</summary>
    public static Expr Log10(Expr x) => new Call(Function.Log10, x);

    /// <summary>The sine.</summary>
    public static Expr Sin(Expr x) => new Call(Function.Sin, x);

    /// <summary>The cosine.</summary>
    public static Expr Cos(Expr x) => new Call(Function.Cos, x);

    /// <summary>The tangent.</summary>
    public static Expr Tan(Expr x) => new Call(Function.Tan, x);

    /// <summary>The inverse sine.</summary>
    public static Expr Asin(Expr x) => new Call(Function.Asin, x);

    /// <summary>The inverse cosine.</summary>
    public static Expr Acos(Expr x) => new Call(Function.Acos, x);

    /// <summary>The inverse tangent.</summary>
    public static Expr Atan(Expr x) => new Call(Function.Atan, x);

    /// <summary>The hyperbolic sine.</summary>
    public static Expr Sinh(Expr x) => new Call(Function.Sinh, x);

    /// <summary>The hyperbolic cosine.</summary>
    public static Expr Cosh(Expr x) => new Call(Function.Cosh, x);

    /// <summary>The hyperbolic tangent.</summary>
    public static Expr Tanh(Expr x) => new Call(Function.Tanh, x);

    /// <summary>The inverse hyperbolic sine.</summary>
    public static Expr Asinh(Expr x) => new Call(Function.Asinh, x);

    /// <summary>The inverse hyperbolic cosine.</summary>
    public static Expr Acosh(Expr x) => new Call(Function.Acosh, x);

    /// <summary>The inverse hyperbolic tangent.</summary>
    public static Expr Atanh(Expr x) => new Call(Function.Atanh, x);

    /// <summary>Rounds down.</summary>
    public static Expr Floor(Expr x) => new Call(Function.Floor, x);

    /// <summary>Rounds up.</summary>
    public static Expr Ceil(Expr x) => new Call(Function.Ceil, x);

    /// <summary>Rounds to the nearest whole number, halves away from zero.</summary>
    public static Expr Round(Expr x) => new Call(Function.Round, x);

    /// <summary>The factorial of a whole number.</summary>
    public static Expr Factorial(Expr x) => new Call(Function.Factorial, x);

    /// <summary>The angle of the point (x, y).</summary>
    public static Expr Atan2(Expr y, Expr x) => new Call(Function.Atan2, y, x);

    /// <summary>The remainder, with the sign of the divisor.</summary>
    public static Expr Mod(Expr x, Expr divisor) => new Call(Function.Mod, x, divisor);

    /// <summary>amount / dt for one step, at the first time and then at each interval.</summary>
    public static Expr Pulse(Expr amount, Expr first, Expr? interval = null) => Given(Function.Pulse, amount, first, interval);

    /// <summary>0 before a time, then the height.</summary>
    public static Expr Step(Expr height, Expr at) => new Call(Function.Step, height, at);

    /// <summary>0 before a time, then rising.</summary>
    public static Expr Ramp(Expr slope, Expr from) => new Call(Function.Ramp, slope, from);

    /// <summary>x as it was at the latest multiple of the interval.</summary>
    public static Expr Sample(Expr x, Expr interval) => new Call(Function.Sample, x, interval);

    /// <summary>x as it was that long ago. It starts from the first value of x, unless a start is given.</summary>
    public static Expr Lag(Expr x, Expr time, Expr? start = null) => Given(Function.Lag, x, time, start);

    /// <summary>A material delay through as many compartments as the order, which is 1 if not given.</summary>
    public static Expr Delay(Expr x, Expr time, Expr? order = null, Expr? start = null) =>
        Given(Function.Delay, x, time, start is null ? order : order ?? 1, start);

    /// <summary>Exponential smoothing of an order, which is 1 if not given.</summary>
    public static Expr Smooth(Expr x, Expr time, Expr? order = null, Expr? start = null) =>
        Given(Function.Smooth, x, time, start is null ? order : order ?? 1, start);

    /// <summary>The value at the start of the replication.</summary>
    public static Expr Initial(Expr x) => new Call(Function.Initial, x);

    /// <summary>The mean over time so far.</summary>
    public static Expr TimeAverage(Expr x) => new Call(Function.TimeAverage, x);

    /// <summary>The greatest value so far.</summary>
    public static Expr Peak(Expr x) => new Call(Function.Peak, x);

    /// <summary>What a flow has carried so far.</summary>
    public static Expr Total(Reference flow) => new Call(Function.Total, flow);

    /// <summary>One value under a random method, and another under <c>ode</c> or with no method.</summary>
    public static Expr IfRandom(Expr random, Expr otherwise) => new Call(Function.IfRandom, random, otherwise);

    /// <summary>With no method, a Poisson count for each step, over the step. Under any method, the rate itself.</summary>
    public static Expr PoissonFlow(Expr rate) => new Call(Function.PoissonFlow, rate);

    private static Call Given(Function function, params Expr?[] arguments) => new(function, [.. arguments.OfType<Expr>()]);
}
