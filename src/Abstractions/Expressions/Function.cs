namespace PoissonPlatform;

/// <summary>The operators and built-in functions of the model language.</summary>
public enum Function
{
    /// <summary>The sum of all arguments, from the left.</summary>
    Add,

    /// <summary>The difference.</summary>
    Subtract,

    /// <summary>The product of all arguments, from the left.</summary>
    Multiply,

    /// <summary>The quotient.</summary>
    Divide,

    /// <summary>The first raised to the second.</summary>
    Power,

    /// <summary>The negation.</summary>
    Negate,

    /// <summary>1 if less.</summary>
    Less,

    /// <summary>1 if less or equal.</summary>
    LessOrEqual,

    /// <summary>1 if greater.</summary>
    Greater,

    /// <summary>1 if greater or equal.</summary>
    GreaterOrEqual,

    /// <summary>1 if equal.</summary>
    Equal,

    /// <summary>1 if not equal.</summary>
    NotEqual,

    /// <summary>1 if no argument is 0.</summary>
    And,

    /// <summary>1 if some argument is not 0.</summary>
    Or,

    /// <summary>1 if the argument is 0.</summary>
    Not,

    /// <summary>The second argument if the first is not 0, else the third.</summary>
    If,

    /// <summary>The least argument.</summary>
    Min,

    /// <summary>The greatest argument.</summary>
    Max,

    /// <summary>The absolute value.</summary>
    Abs,

    /// <summary>The square root.</summary>
    Sqrt,

    /// <summary>The exponential.</summary>
    Exp,

    /// <summary>The natural logarithm.</summary>
    Ln,

    /// <summary>The common logarithm.</summary>
    Log10,

    /// <summary>The sine.</summary>
    Sin,

    /// <summary>The cosine.</summary>
    Cos,

    /// <summary>The tangent.</summary>
    Tan,

    /// <summary>The inverse sine.</summary>
    Asin,

    /// <summary>The inverse cosine.</summary>
    Acos,

    /// <summary>The inverse tangent.</summary>
    Atan,

    /// <summary>The hyperbolic sine.</summary>
    Sinh,

    /// <summary>The hyperbolic cosine.</summary>
    Cosh,

    /// <summary>The hyperbolic tangent.</summary>
    Tanh,

    /// <summary>The inverse hyperbolic sine.</summary>
    Asinh,

    /// <summary>The inverse hyperbolic cosine.</summary>
    Acosh,

    /// <summary>The inverse hyperbolic tangent.</summary>
    Atanh,

    /// <summary>The angle of the point (x, y), given as y, x.</summary>
    Atan2,

    /// <summary>Rounds down.</summary>
    Floor,

    /// <summary>Rounds up.</summary>
    Ceil,

    /// <summary>Rounds to the nearest whole number, halves away from zero.</summary>
    Round,

    /// <summary>The remainder, with the sign of the divisor.</summary>
    Mod,

    /// <summary>The factorial of a whole number.</summary>
    Factorial,

    /// <summary>
    /// (amount, first, interval): amount / dt for one step from each time. With no interval, or one of 0 or less, once.
    /// </summary>
    Pulse,

    /// <summary>(height, at): 0 before that time, then the height.</summary>
    Step,

    /// <summary>(slope, from): 0 before that time, then rising.</summary>
    Ramp,

    /// <summary>(x, interval): x as it was at the latest multiple of the interval after the start.</summary>
    Sample,

    /// <summary>
    /// (x, time, start): x as it was that long ago. Before the start it is the third argument, or else the first value of x.
    /// </summary>
    Lag,

    /// <summary>(x, time, order, start): a material delay through that many compartments, 1 if not given.</summary>
    Delay,

    /// <summary>(x, time, order, start): exponential smoothing of that order, 1 if not given.</summary>
    Smooth,

    /// <summary>The value at the start of the replication.</summary>
    Initial,

    /// <summary>The mean over time so far.</summary>
    TimeAverage,

    /// <summary>The greatest value so far.</summary>
    Peak,

    /// <summary>What the named flow has carried so far.</summary>
    Total,

    /// <summary>(a, b): the first when the run has a random method, and the second under <c>ode</c> or with no method.</summary>
    IfRandom,

    /// <summary>
    /// (rate): with no method, a Poisson count for each step, over the step. Under any method, the rate itself.
    /// </summary>
    PoissonFlow,
}
