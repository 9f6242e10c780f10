namespace PoissonPlatform.Kernel.Expressions;

/// <summary>A call out of a tape, made lane by lane.</summary>
internal sealed record Invocation(OpaqueFunction Function, int[] Arguments);

/// <summary>
/// Records straight-line arithmetic. It folds constants and shares repeated nodes, and never changes a rounding.
/// </summary>
internal sealed class Tape
{
    private readonly List<Node> nodes = [];
    private readonly Dictionary<Node, int> known = [];
    private readonly Dictionary<long, int> constantIds = [];
    private readonly Dictionary<Address, int> loadIds = [];

    public List<double> Constants { get; } = [];

    public List<Address> Cells { get; } = [];

    public List<Invocation> Invocations { get; } = [];

    public int Count => nodes.Count;

    public Node this[int id] => nodes[id];

    public double? ConstantAt(int id) => nodes[id].Op == Op.Constant ? Constants[nodes[id].A] : null;

    public Wire Constant(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        if (constantIds.TryGetValue(bits, out var id)) return new Wire(this, id);
        Constants.Add(value);
        return new Wire(this, constantIds[bits] = Append(new Node(Op.Constant, Constants.Count - 1)));
    }

    /// <summary>What the cell holds before the tape runs.</summary>
    public Wire Load(Address cell)
    {
        if (loadIds.TryGetValue(cell, out var id)) return new Wire(this, id);
        Cells.Add(cell);
        return new Wire(this, loadIds[cell] = Append(new Node(Op.Load, Cells.Count - 1)));
    }

    /// <summary>Calls a pure function: now, if its arguments are known.</summary>
    public Wire Apply(OpaqueFunction function, params IReadOnlyList<Wire> arguments) =>
        arguments.All(argument => argument.Constant is not null)
            ? Constant(function([.. arguments.Select(argument => argument.Constant!.Value)]))
            : Invoke(function, arguments);

    /// <summary>Calls a function each time the tape runs, in recorded order, if a result needs it.</summary>
    public Wire Invoke(OpaqueFunction function, params IReadOnlyList<Wire> arguments)
    {
        Invocations.Add(new Invocation(function, [.. arguments.Select(argument => argument.Number.Id)]));
        return new Wire(this, Append(new Node(Op.Invoke, Invocations.Count - 1)));
    }

    public Wire Apply(Op op, Wire a) => Apply(op, a, a, a);

    public Wire Apply(Op op, Wire a, Wire b) => Apply(op, a, b, b);

    public Wire Apply(Op op, Wire a, Wire b, Wire c)
    {
        if (a.Constant is { } x && b.Constant is { } y && c.Constant is { } z) return Constant(Node.Apply(op, x, y, z));
        if (Simplify(op, a, b, c) is { } simpler) return simpler;

        var node = new Node(op, a.Id, b.Id, c.Id);
        if (!known.TryGetValue(node, out var id)) known[node] = id = Append(node);
        return new Wire(this, id);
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
        Op.Not when a.Node.Op == Op.Not => a.Operand(0),
        Op.Multiply when a.Constant == 1 => b,
        Op.Add when a.Constant == 0 => b,
        Op.Multiply or Op.Divide when b.Constant == 1 => a,
        Op.Add or Op.Subtract when b.Constant == 0 => a,
        _ => null,
    };

    private int Append(Node node)
    {
        nodes.Add(node);
        return nodes.Count - 1;
    }
}
