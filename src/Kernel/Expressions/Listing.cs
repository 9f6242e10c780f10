namespace PoissonPlatform.Kernel.Expressions;

/// <summary>Lanes that are marked for the caller.</summary>
/// <param name="Node">A mask, or a constant that marks all.</param>
/// <param name="IsInverted">Whether to mark the lanes in which it is clear. Bits are cheaper to invert than masks.</param>
/// <param name="Offset">Where the marks begin among the caller's bytes.</param>
internal readonly record struct Flag(int Node, bool IsInverted, int Offset);

/// <summary>A finished tape: only the nodes that its results need, renumbered, and where those results go.</summary>
internal sealed class Listing
{
    /// <summary>Past this many nodes the JIT would take seconds, so a listing is always interpreted.</summary>
    private const int LargestCompiled = 100_000;

    private readonly HashSet<int> withinBody = [];
    private Listing? forVectors;

    public Listing(Tape tape, IReadOnlyList<(Wire Value, Address Address)> stores, params (Wire Mask, int Offset)[] flags)
    {
        var roots = stores.Select(store => store.Value.Number.Id).ToArray();
        var marks = flags.Where(flag => flag.Mask.Constant != 0).Select(flag => flag.Mask.Mask is { Node.Op: Op.Not } mask
            ? new Flag(mask.Node.A, true, flag.Offset)
            : new Flag(flag.Mask.Mask.Id, false, flag.Offset)).ToArray();
        var needed = Needed(tape, [.. roots, .. marks.Select(flag => flag.Node)]);

        var ids = new int[tape.Count];
        var nodes = new List<Node>();
        for (var old = 0; old < tape.Count; old++)
        {
            if (!needed[old]) continue;
            ids[old] = nodes.Count;
            if (MathFunctions.IsWithinBody(tape.WireAt(old))) withinBody.Add(nodes.Count);
            nodes.Add(Renumber(tape, tape[old], ids));
        }

        Nodes = [.. nodes];
        Stores = [.. stores.Select((store, i) => (ids[roots[i]], store.Address))];
        Flags = [.. marks.Select(flag => flag with { Node = ids[flag.Node] })];
    }

    public Node[] Nodes { get; }

    public List<double> Constants { get; } = [];

    public List<Address> Cells { get; } = [];

    public List<Invocation> Invocations { get; } = [];

    /// <summary>All stores take effect after all loads.</summary>
    public (int Node, Address Address)[] Stores { get; }

    public Flag[] Flags { get; }

    public bool IsWorthCompiling =>
        System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeCompiled && Nodes.Length + Stores.Length <= LargestCompiled;

    public int MostArguments => Invocations.Count == 0 ? 0 : Invocations.Max(call => call.Arguments.Length);

    public IEnumerable<int> Operands(Node node) =>
        node.Op == Op.Invoke ? Invocations[node.A].Arguments : Enumerable.Range(0, node.Arity).Select(i => node[i]);

    /// <summary>The same work, with the vector body of each function and table written out. It reads this one's tables.</summary>
    public Listing ForVectors() => forVectors ??= Invocations.Exists(call => call.Table?.Vectors is not null)
        || Array.Exists(Nodes, node => node.Op == Op.Function && MathFunctions.HasVectorBody(node.Function)) ? Expand() : this;

    private Listing Expand()
    {
        var (tape, wires) = (new Tape(), new Wire[Nodes.Length]);
        Wire Call(Invocation call) => call.Table?.Vectors?.Record(wires[call.Arguments[0]])
            ?? tape.Repeat(call, Array.ConvertAll(call.Arguments, id => wires[id]));
        foreach (var (id, node) in Nodes.Index())
        {
            wires[id] = node.Op switch
            {
                Op.Constant => tape.Constant(Constants[node.A]),
                Op.Load => tape.Load(Cells[node.A]),
                Op.Invoke => Call(Invocations[node.A]),
                Op.Function when MathFunctions.HasVectorBody(node.Function) =>
                    MathFunctions.VectorBody(node.Function, wires[node.A], wires[node.B], withinBody.Contains(id)),
                _ => tape.Convert(node.Op, wires[node.A], wires[node.B], wires[node.C], node.Function),
            };
        }

        return new Listing(tape, [.. Stores.Select(store => (wires[store.Node], store.Address))],
            [.. Flags.Select(flag => (flag.IsInverted ? !wires[flag.Node] : wires[flag.Node], flag.Offset))]);
    }

    private static bool[] Needed(Tape tape, int[] roots)
    {
        var needed = new bool[tape.Count];
        foreach (var root in roots) needed[root] = true;
        for (var id = tape.Count - 1; id >= 0; id--)
        {
            if (!needed[id]) continue;
            var node = tape[id];
            for (var i = 0; i < node.Arity; i++) needed[node[i]] = true;
            if (node.Op != Op.Invoke) continue;
            foreach (var argument in tape.Invocations[node.A].Arguments) needed[argument] = true;
        }

        return needed;
    }

    private Node Renumber(Tape tape, Node node, int[] ids)
    {
        switch (node.Op)
        {
            case Op.Constant:
                Constants.Add(tape.Constants[node.A]);
                return node with { A = Constants.Count - 1 };
            case Op.Load:
                Cells.Add(tape.Cells[node.A]);
                return node with { A = Cells.Count - 1 };
            case Op.Invoke:
                var call = tape.Invocations[node.A];
                Invocations.Add(call with { Arguments = Array.ConvertAll(call.Arguments, argument => ids[argument]) });
                return node with { A = Invocations.Count - 1 };
            default:
                return node with { A = ids[node.A], B = ids[node.B], C = ids[node.C] };
        }
    }
}
