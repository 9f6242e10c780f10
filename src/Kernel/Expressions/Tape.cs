namespace PoissonPlatform.Kernel.Expressions;

/// <summary>A call out of a tape, made lane by lane.</summary>
internal sealed record Invocation(OpaqueFunction Function, int[] Arguments, bool IsPure = false)
{
    /// <summary>The table that it reads, if it is a look-up. In one dimension, that has a vector body.</summary>
    public TableLookup? Table => Function.Target as TableLookup;
}

/// <summary>
/// Records straight-line arithmetic. It folds constants and shares repeated nodes, and never changes a rounding.
/// </summary>
internal sealed class Tape
{
    private readonly List<Node> nodes = [];
    private readonly List<Wire> wires = [];
    private readonly Dictionary<Node, int> known = [];
    private readonly Dictionary<long, int> constantIds = [];
    private readonly Dictionary<Address, int> loadIds = [];
    private readonly Dictionary<(OpaqueFunction Function, string Arguments), Wire> pureCalls = [];

    public List<double> Constants { get; } = [];

    public List<Address> Cells { get; } = [];

    public List<Invocation> Invocations { get; } = [];

    /// <summary>Limits on a value, or NaN, if whoever records knows any.</summary>
    public Func<Wire, (double Least, double Most)>? RangeOf { get; init; }

    public int Count => nodes.Count;

    public Node this[int id] => nodes[id];

    public Wire WireAt(int id) => wires[id];

    public double? ConstantAt(int id) => nodes[id].Op == Op.Constant ? Constants[nodes[id].A] : null;

    public Wire Constant(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        if (constantIds.TryGetValue(bits, out var id)) return WireAt(id);
        Constants.Add(value);
        return WireAt(constantIds[bits] = Append(new Node(Op.Constant, Constants.Count - 1)));
    }

    /// <summary>What the cell holds before the tape runs.</summary>
    public Wire Load(Address cell)
    {
        if (loadIds.TryGetValue(cell, out var id)) return WireAt(id);
        Cells.Add(cell);
        return WireAt(loadIds[cell] = Append(new Node(Op.Load, Cells.Count - 1)));
    }

    /// <summary>Calls a pure function: now, if its arguments are known.</summary>
    public Wire Apply(OpaqueFunction function, params IReadOnlyList<Wire> arguments)
    {
        if (arguments.All(argument => argument.Constant is not null))
            return Constant(function([.. arguments.Select(argument => argument.Constant!.Value)]));
        var key = (function, string.Join(',', arguments.Select(argument => argument.Id)));
        return pureCalls.TryGetValue(key, out var call) ? call : pureCalls[key] = Call(function, arguments, isPure: true);
    }

    /// <summary>Calls a function each time the tape runs, in recorded order, if a result needs it.</summary>
    public Wire Invoke(OpaqueFunction function, params IReadOnlyList<Wire> arguments) => Call(function, arguments, isPure: false);

    /// <summary>Records a call again, with other arguments.</summary>
    public Wire Repeat(Invocation call, IReadOnlyList<Wire> arguments) =>
        call.IsPure ? Apply(call.Function, arguments) : Invoke(call.Function, arguments);

    /// <summary>Records an <see cref="Op.Function"/>. <see cref="MathFunctions.Apply"/> takes any function.</summary>
    public Wire Apply(Function function, Wire a, Wire? b = null) => Convert(Op.Function, a, b ?? a, b ?? a, function);

    /// <summary>Applies an operation after making each operand the mask or the number that it takes there.</summary>
    public Wire Convert(Op op, Wire a, Wire b, Wire c, Function function = default) => op switch
    {
        Op.Not or Op.And or Op.Or => Apply(op, a.Mask, b.Mask, c.Mask),
        Op.KeepIf => a.Select(b, Constant(0)),
        Op.Select or Op.FunctionIf => Apply(op, a.Mask, b.Number, c.Number, function),
        _ => Apply(op, a.Number, b.Number, c.Number, function),
    };

    public Wire Apply(Op op, Wire a) => Apply(op, a, a, a);

    public Wire Apply(Op op, Wire a, Wire b) => Apply(op, a, b, b);

    public Wire Apply(Op op, Wire a, Wire b, Wire c, Function function = default)
    {
        if (a.Constant is { } x && b.Constant is { } y && c.Constant is { } z) return Constant(Node.Apply(op, x, y, z, function));
        if (op == Op.FunctionIf && a.Constant is { } set) return set != 0 ? Apply(function, b, c) : a;
        if (Simplify(op, a, b, c) is { } simpler) return simpler;

        var node = new Node(op, a.Id, b.Id, c.Id, function);
        if (!known.TryGetValue(node, out var id)) known[node] = id = Append(node);
        return WireAt(id);
    }

    // Besides saving work, this keeps constants out of the places of masks.
    private static Wire? Simplify(Op op, Wire a, Wire b, Wire c) => op switch
    {
        Op.Select when a.Constant is { } set => set != 0 ? b : c,
        Op.Select when b == c => b,
        Op.Select when c.Constant is 0 and var zero && double.IsPositive(zero) => a.Tape.Apply(Op.KeepIf, a, b),
        Op.And when a.Constant is { } set => set != 0 ? b : a,
        Op.And when b.Constant is { } set => set != 0 ? a : b,
        Op.Or when a.Constant is { } set => set != 0 ? a : b,
        Op.Or when b.Constant is { } set => set != 0 ? b : a,
        Op.And or Op.Or when a == b => a,
        Op.Not or Op.Negate when a.Node.Op == op => a.Operand(0),
        Op.Multiply when a.Constant == 1 => b,
        Op.Add when a.Constant == 0 => b,
        Op.Multiply or Op.Divide when b.Constant == 1 => a,
        Op.Add or Op.Subtract when b.Constant == 0 => a,
        _ => null,
    };

    private Wire Call(OpaqueFunction function, IReadOnlyList<Wire> arguments, bool isPure)
    {
        Invocations.Add(new Invocation(function, [.. arguments.Select(argument => argument.Number.Id)], isPure));
        return WireAt(Append(new Node(Op.Invoke, Invocations.Count - 1)));
    }

    private int Append(Node node)
    {
        wires.Add(new Wire(this, nodes.Count));
        nodes.Add(node);
        return nodes.Count - 1;
    }
}
