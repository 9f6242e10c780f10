namespace PoissonPlatform.Kernel.Expressions;

/// <summary>A wire, or a literal that has met no tape yet. It records what is written on <see cref="IReal{T}"/>.</summary>
internal readonly record struct Symbol(Wire? Wire, double Literal = 0) : IReal<Symbol>
{
    public double? Known => Wire is { } wire ? wire.Constant : Literal;

    public static implicit operator Symbol(double value) => new(null, value);

    public static Symbol operator +(Symbol a, Symbol b) => Apply(Op.Add, a, b, b);

    public static Symbol operator -(Symbol a, Symbol b) => Apply(Op.Subtract, a, b, b);

    public static Symbol operator *(Symbol a, Symbol b) => Apply(Op.Multiply, a, b, b);

    public static Symbol operator /(Symbol a, Symbol b) => Apply(Op.Divide, a, b, b);

    public static Symbol operator -(Symbol a) => Apply(Op.Negate, a, a, a);

    public static Symbol Fma(Symbol a, Symbol b, Symbol c) => Apply(Op.Fma, a, b, c);

    public static Symbol Abs(Symbol a) => Apply(Op.Abs, a, a, a);

    public static Symbol Sqrt(Symbol a) => Apply(Op.Sqrt, a, a, a);

    public static Symbol Floor(Symbol a) => Apply(Op.Floor, a, a, a);

    public static Symbol Min(Symbol a, Symbol b) => Apply(Op.Min, a, b, b);

    public static Symbol Max(Symbol a, Symbol b) => Apply(Op.Max, a, b, b);

    public static Symbol Less(Symbol a, Symbol b) => Apply(Op.Less, a, b, b);

    public static Symbol LessOrEqual(Symbol a, Symbol b) => Apply(Op.LessOrEqual, a, b, b);

    public static Symbol Equal(Symbol a, Symbol b) => Apply(Op.Equal, a, b, b);

    public static Symbol And(Symbol a, Symbol b) => Apply(Op.And, a, b, b);

    public static Symbol Or(Symbol a, Symbol b) => Apply(Op.Or, a, b, b);

    public static Symbol Not(Symbol a) => Apply(Op.Not, a, a, a);

    public static Symbol Select(Symbol condition, Symbol yes, Symbol no) => Apply(Op.Select, condition, yes, no);

    public static Symbol IfLess(Symbol a, Symbol b, Symbol yes, Symbol no) => Select(Less(a, b), yes, no);

    public static Symbol IfEqual(Symbol a, Symbol b, Symbol yes, Symbol no) => Select(Equal(a, b), yes, no);

    public static Symbol BitAnd(Symbol a, Symbol b) => Apply(Op.CommonBits, a, b, b);

    public static Symbol BitXor(Symbol a, Symbol b) => Apply(Op.DifferentBits, a, b, b);

    public static Symbol ShiftLeft(Symbol a) => Apply(Op.ShiftLeft, a, a, a);

    public static Symbol ShiftRight(Symbol a) => Apply(Op.ShiftRight, a, a, a);

    public static Symbol Call(Function function, Symbol a, Symbol b) => Apply(Op.Function, a, b, b, function);

    public Wire On(Tape tape) => Wire ?? tape.Constant(Literal);

    private static Symbol Apply(Op op, Symbol a, Symbol b, Symbol c, Function function = default) =>
        (a.Wire ?? b.Wire ?? c.Wire)?.Tape is { } tape
            ? new Symbol(tape.Convert(op, a.On(tape), b.On(tape), c.On(tape), function))
            : Node.Apply(op, a.Literal, b.Literal, c.Literal, function);
}
