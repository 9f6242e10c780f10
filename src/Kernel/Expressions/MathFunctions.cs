namespace PoissonPlatform.Kernel.Expressions;

/// <summary>Records the functions of the language that have no memory.</summary>
internal static class MathFunctions
{
    /// <summary>The function of these arguments, or null if it is one that must be lowered first.</summary>
    public static Wire? Apply(Function function, Wire[] x) => function > Function.Factorial
        ? null
        : Operators<Symbol>.Apply(function, Array.ConvertAll(x, wire => new Symbol(wire))).On(x[0].Tape);

    public static bool HasVectorBody(Function function) => function is Function.Power or Function.Exp or Function.Ln
        or Function.Log10 or Function.Sin or Function.Cos or Function.Tanh or Function.Round or Function.Mod;

    /// <summary>Whether this is a sine or cosine whose angle is sure to be within the range of its vector body.</summary>
    public static bool IsWithinBody(Wire call) => call.Node is { Op: Op.Function, Function: Function.Sin or Function.Cos }
        && call.Tape.RangeOf?.Invoke(call.Operand(0)) is var (least, most)
        && Math.Max(-least, most) < Elementary<Symbol>.LargestAngle;

    /// <summary>Records such a function in primitives. Lanes that are outside the body's range take the scalar form.</summary>
    public static Wire VectorBody(Function function, Wire a, Wire b, bool isWithin)
    {
        var (x, y, tape) = (new Symbol(a), new Symbol(b), a.Tape);
        var body = (function switch
        {
            Function.Power => Elementary<Symbol>.Power(x, y),
            Function.Exp => Elementary<Symbol>.Exp(x),
            Function.Ln => Elementary<Symbol>.Ln(x),
            Function.Log10 => Elementary<Symbol>.Log10(x),
            Function.Tanh => Elementary<Symbol>.Tanh(x),
            Function.Round => Elementary<Symbol>.Round(x),
            Function.Mod => Elementary<Symbol>.Mod(x, y),
            _ => Elementary<Symbol>.Sine(x, function == Function.Cos ? 1 : 0),
        }).On(tape);
        if (isWithin) return body;

        // An infinite angle or dividend is common in an idle lane, and the body gives its NaN. Adding x * 0 leaves it out.
        Wire IfFinite(Wire value) => tape.Apply(Op.Fma, a, tape.Constant(0), value.Apply(Op.Abs));
        var isOutside = function switch
        {
            Function.Sin or Function.Cos => IfFinite(a) > Elementary<Symbol>.LargestAngle,
            Function.Mod => IfFinite(a / b) >= Elementary<Symbol>.LargestQuotient | b.Apply(Op.Abs) > double.MaxValue,
            _ => tape.Constant(0),
        };
        return isOutside.Select(tape.Apply(Op.FunctionIf, isOutside, a, b, function), body);
    }
}
