using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Planning;

/// <summary>Records a draw on the tape. It is made only if <paramref name="wanted"/> is set.</summary>
internal delegate Wire DrawCompiler(Draw draw, Wire wanted, ExprCompiler compiler);

/// <summary>Records expressions on a tape, with formulas written out once each and constant parameters folded in.</summary>
internal class ExprCompiler(Tape tape, Scope scope)
{
    private readonly Dictionary<string, Wire> bound = [];
    private readonly Stack<(Wire Condition, bool Branch)> branches = [];

    public Tape Tape => tape;

    /// <summary>Where the value of a slot comes from. By default it is loaded from that index.</summary>
    public Func<int, Wire>? Slots { get; init; }

    public DrawCompiler? Draws { get; set; }

    protected Scope Scope => scope;

    /// <summary>Gives a name a value for the expressions that follow.</summary>
    public void Bind(string name, Wire value) => bound[name] = value;

    public virtual Wire Compile(Expr expr) => expr switch
    {
        Number number => tape.Constant(number.Value),
        Reference reference => Resolve(reference.Name),
        Now => Time(),
        TimeStep => scope.Step is { } step ? tape.Constant(step) : Unsupported(expr),
        Call { Function: Function.If } choice => Choose(choice),
        Call { Function: >= Function.Pulse } => Unsupported(expr),
        Call call => MathFunctions.Apply(call.Function, Operands(call))!,
        Lookup lookup => Look((Table)scope[lookup.Table], lookup),
        Opaque opaque => tape.Apply(opaque.Body, Operands(opaque)),
        _ => Draws?.Invoke((Draw)expr, Wanted(), this) ?? Unsupported(expr),
    };

    /// <summary>
    /// A random flow's rate times a factor. The constants of its outermost product are gathered into one, which saves the
    /// divisions and moves the result by no more than a few units in the last place.
    /// </summary>
    public Wire CompileRate(Expr rate, double factor = 1)
    {
        var whole = Compile(rate).Number;
        var scale = factor;
        var rest = WithoutConstants(whole, ref scale, depth: 16);
        return double.IsNormal(scale) ? rest * scale : whole * factor;
    }

    /// <summary>The value of a name. Formulas may be chained to any depth, so this does not recurse through them.</summary>
    public Wire Resolve(string name)
    {
        if (bound.TryGetValue(name, out var known)) return known;
        var pending = new Stack<(string Name, bool Ready)>([(name, false)]);
        var outer = branches.Reverse().ToArray();
        branches.Clear();
        var open = new HashSet<string>();
        while (pending.TryPop(out var next))
        {
            if (bound.ContainsKey(next.Name)) continue;
            if (Definition(next.Name) is not { } definition) bound[next.Name] = Leaf(next.Name);
            else if (next.Ready) bound[next.Name] = Define(next.Name, definition);
            else if (!open.Add(next.Name)) throw new ModelException($"'{next.Name}' depends on itself.", scope[next.Name].Place);
            else Expand(next.Name, definition, pending);
        }

        foreach (var branch in outer) branches.Push(branch);
        return bound[name];
    }

    protected virtual Expr? Definition(string name) => scope.Formula(name);

    protected virtual Wire Define(string name, Expr definition) => Compile(definition);

    protected virtual Wire Leaf(string name) => scope.Constant(name) is { } value ? tape.Constant(value) : Slot(scope.Slot(name));

    protected virtual Wire Time() => Slot(Scope.TimeSlot);

    protected virtual Wire Unsupported(Expr expr) => throw new ModelException($"'{expr}' cannot be used here.", expr.Place);

    private static void Expand(string name, Expr definition, Stack<(string, bool)> pending)
    {
        pending.Push((name, true));
        var inside = new Stack<Expr>([definition]);
        while (inside.TryPop(out var expr))
        {
            if (expr is Reference reference) pending.Push((reference.Name, false));
            if (expr is Call { Function: >= Function.Pulse }) continue;
            foreach (var argument in expr.Arguments) inside.Push(argument);
        }
    }

    private Wire WithoutConstants(Wire wire, ref double scale, int depth)
    {
        if (wire.Constant is { } known)
        {
            scale *= known;
            return tape.Constant(1);
        }

        if (depth == 0 || wire.Node.Op is not (Op.Multiply or Op.Divide)) return wire;
        var left = WithoutConstants(wire.Operand(0), ref scale, depth - 1);
        if (wire.Node.Op == Op.Multiply) return left * WithoutConstants(wire.Operand(1), ref scale, (depth - 1) / 2);
        if (wire.Operand(1).Constant is not { } divisor) return left / wire.Operand(1);
        scale /= divisor;
        return left;
    }

    private Wire Slot(int slot) => Slots?.Invoke(slot) ?? tape.Load(new Address(slot));

    private Wire[] Operands(Expr expr) => [.. expr.Arguments.Select(Compile)];

    private Wire Look(Table table, Lookup lookup) => TableLookup.Of(table).Record(Operands(lookup));

    private Wire Choose(Call choice)
    {
        var condition = Compile(choice.Arguments[0]).Mask;
        return condition.Select(Branch(condition, true, choice.Arguments[1]), Branch(condition, false, choice.Arguments[2]));
    }

    // Both branches are computed, so a draw must know whether its branch is the one taken.
    private Wire Branch(Wire condition, bool taken, Expr expr)
    {
        branches.Push((condition, taken));
        var value = Compile(expr);
        branches.Pop();
        return value;
    }

    private Wire Wanted() => branches.Aggregate(tape.Constant(1), (all, b) => all & (b.Branch ? b.Condition : !b.Condition));
}
