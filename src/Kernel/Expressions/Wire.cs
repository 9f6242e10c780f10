namespace PoissonPlatform.Kernel.Expressions;

/// <summary>The result of a node on a tape. Arithmetic on wires records further nodes.</summary>
/// <remarks>
/// A tape has one for each node. As a class it shares the runtime's compiled generic code, which a struct would not.
/// </remarks>
internal sealed class Wire(Tape tape, int id)
{
    public Tape Tape => tape;

    public int Id => id;

    public Node Node => Tape[Id];

    /// <summary>Its value, if that is known before the run.</summary>
    public double? Constant => Tape.ConstantAt(Id);

    /// <summary>It as a number, which for a mask is 1 or 0.</summary>
    public Wire Number => Node.IsMask ? Select(Tape.Constant(1), Tape.Constant(0)) : this;

    /// <summary>It as a mask, which for a number is set unless that is 0.</summary>
    public Wire Mask => Node.IsMask ? this : Constant is { } known ? Tape.Constant(known != 0 ? 1 : 0) : !Is(Tape.Constant(0));

    /// <summary>The call that it is the result of, if any.</summary>
    public Invocation? Call => Node.Op == Op.Invoke ? Tape.Invocations[Node.A] : null;

    /// <summary>The table that it is looked up in, if any.</summary>
    public TableLookup? Table => Call?.Table;

    /// <summary>What its node reads, which for a call is the arguments.</summary>
    public IEnumerable<Wire> Operands =>
        Call is { } call ? Array.ConvertAll(call.Arguments, tape.WireAt) : Enumerable.Range(0, Node.Arity).Select(Operand);

    /// <summary>Whether its own node has no vector body.</summary>
    public bool IsPerLane => Node.Op == Op.Function ? !MathFunctions.HasVectorBody(Node.Function)
        : Call is not null && Table is not { Table.Y.IsEmpty: true };

    /// <summary>Whether any node that it needs has no vector body.</summary>
    public bool CallsPerLane => InOrder([this]).Any(wire => wire.IsPerLane);

    public static Wire operator +(Wire a, Wire b) => a.Tape.Apply(Op.Add, a.Number, b.Number);

    public static Wire operator -(Wire a, Wire b) => a.Tape.Apply(Op.Subtract, a.Number, b.Number);

    public static Wire operator *(Wire a, Wire b) => a.Tape.Apply(Op.Multiply, a.Number, b.Number);

    public static Wire operator /(Wire a, Wire b) => a.Tape.Apply(Op.Divide, a.Number, b.Number);

    public static Wire operator +(Wire a, double b) => a + a.Tape.Constant(b);

    public static Wire operator -(Wire a, double b) => a - a.Tape.Constant(b);

    public static Wire operator *(Wire a, double b) => a * a.Tape.Constant(b);

    public static Wire operator /(Wire a, double b) => a / a.Tape.Constant(b);

    public static Wire operator -(Wire a) => a.Apply(Op.Negate);

    public static Wire operator <(Wire a, Wire b) => a.Tape.Apply(Op.Less, a.Number, b.Number);

    public static Wire operator <=(Wire a, Wire b) => a.Tape.Apply(Op.LessOrEqual, a.Number, b.Number);

    public static Wire operator >(Wire a, Wire b) => b < a;

    public static Wire operator >=(Wire a, Wire b) => b <= a;

    public static Wire operator <(Wire a, double b) => a < a.Tape.Constant(b);

    public static Wire operator <=(Wire a, double b) => a <= a.Tape.Constant(b);

    public static Wire operator >(Wire a, double b) => a > a.Tape.Constant(b);

    public static Wire operator >=(Wire a, double b) => a >= a.Tape.Constant(b);

    public static Wire operator &(Wire a, Wire b) => a.Tape.Apply(Op.And, a.Mask, b.Mask);

    public static Wire operator |(Wire a, Wire b) => a.Tape.Apply(Op.Or, a.Mask, b.Mask);

    public static Wire operator !(Wire a) => a.Tape.Apply(Op.Not, a.Mask);

    /// <summary>The wires that some results need, each after its operands. The search stops at those that are known.</summary>
    public static List<Wire> InOrder(IEnumerable<Wire> results, Func<Wire, bool>? isKnown = null)
    {
        var (found, pending) = (new HashSet<Wire>(), new Stack<Wire>(results));
        while (pending.TryPop(out var wire))
        {
            if (isKnown?.Invoke(wire) == true || !found.Add(wire)) continue;
            foreach (var operand in wire.Operands) pending.Push(operand);
        }

        return [.. found.OrderBy(wire => wire.Id)];
    }

    /// <summary>This plus a product, rounded once.</summary>
    public Wire Plus(Wire a, Wire b) => Tape.Apply(Op.Fma, a.Number, b.Number, Number);

    /// <inheritdoc cref="Plus(Wire, Wire)"/>
    public Wire Plus(Wire a, double b) => Plus(a, Tape.Constant(b));

    public Wire Is(Wire other) => Tape.Apply(Op.Equal, Number, other.Number);

    /// <summary>The lesser, or <paramref name="other"/> if either is NaN.</summary>
    public Wire Min(Wire other) => Tape.Apply(Op.Min, Number, other.Number);

    /// <summary>The greater, or <paramref name="other"/> if either is NaN.</summary>
    public Wire Max(Wire other) => Tape.Apply(Op.Max, Number, other.Number);

    public Wire Apply(Op unary) => Tape.Apply(unary, Number);

    public Wire Select(Wire ifSet, Wire otherwise) => Tape.Apply(Op.Select, Mask, ifSet.Number, otherwise.Number);

    public Wire Operand(int index) => tape.WireAt(Node[index]);
}
