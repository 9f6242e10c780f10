using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Expressions;

/// <summary>
/// Runs a listing that is not compiled, a node at a time over all lanes, so the lanes share the cost of decoding it.
/// Rows of results are reused once they have been read, to stay in the cache.
/// </summary>
internal sealed class ColumnInterpreter
{
    private readonly Listing listing;
    private readonly int width;
    private readonly int rowLength;
    private readonly (Node Node, int Row, int A, int B, int C)[] steps;
    private readonly double[] rows;
    private readonly double[] arguments;

    public ColumnInterpreter(Listing listing, int width, int vectors)
    {
        (this.listing, this.width) = (listing, width);
        rowLength = (vectors * width + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        arguments = new double[listing.MostArguments];
        steps = new (Node, int, int, int, int)[listing.Nodes.Length];
        rows = new double[AssignRows() * rowLength];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Span<double> memory, Span<byte> flags, int vectors, int first)
    {
        var lanes = vectors * width;
        foreach (ref readonly var step in steps.AsSpan())
        {
            switch (step.Node.Op)
            {
                case Op.Constant: rows.AsSpan(step.Row, lanes).Fill(listing.Constants[step.Node.A]); break;
                case Op.Load: Load(memory, listing.Cells[step.Node.A], step.Row, vectors, first); break;
                case Op.Invoke: Invoke(listing.Invocations[step.Node.A], step.Row, lanes); break;
                case Op.Gather or Op.Function or Op.FunctionIf: EachLane(step, lanes); break;
                case Op.Fma: Each<FusedProduct>(step, lanes); break;
                case Op.Add: Each<Sum>(step, lanes); break;
                case Op.Multiply: Each<Product>(step, lanes); break;
                default: Each<Other>(step, lanes); break;
            }
        }

        foreach (var (node, cell) in listing.Stores)
        {
            for (var v = 0; v < vectors; v++)
                Copy(rows.AsSpan(steps[node].Row + v * width), memory[(cell.Offset + (first + v) * cell.Stride)..]);
        }

        foreach (var flag in listing.Flags)
            Mark(flags.Slice(flag.Offset + first, vectors), steps[flag.Node].Row, flag.IsInverted);
    }

    private int AssignRows()
    {
        var lastRead = new int[steps.Length];
        for (var id = 0; id < steps.Length; id++)
        {
            foreach (var operand in listing.Operands(listing.Nodes[id])) lastRead[operand] = id;
        }

        foreach (var (node, _) in listing.Stores) lastRead[node] = -1;
        foreach (var flag in listing.Flags) lastRead[flag.Node] = -1;

        var (free, count) = (new Stack<int>(), 0);
        for (var id = 0; id < steps.Length; id++)
        {
            var node = listing.Nodes[id];
            var row = free.TryPop(out var reused) ? reused : count++ * rowLength;
            steps[id] = node.Arity == 0
                ? (node, row, 0, 0, 0)
                : (node, row, steps[node.A].Row, steps[node.B].Row, steps[node.C].Row);
            foreach (var operand in listing.Operands(node))
            {
                if (lastRead[operand] != id) continue;
                lastRead[operand] = -1;
                free.Push(steps[operand].Row);
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Copy(ReadOnlySpan<double> from, Span<double> to)
    {
        var lane = 0;
        for (; lane + Vector<double>.Count <= width; lane += Vector<double>.Count)
            new Vector<double>(from[lane..]).CopyTo(to[lane..]);
        for (; lane < width; lane++) to[lane] = from[lane];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(ReadOnlySpan<double> memory, Address cell, int row, int vectors, int first)
    {
        for (var v = 0; v < vectors; v++) Copy(memory[(cell.Offset + (first + v) * cell.Stride)..], rows.AsSpan(row + v * width));
    }

    private void Invoke(Invocation call, int row, int lanes)
    {
        for (var lane = 0; lane < lanes; lane++)
        {
            for (var i = 0; i < call.Arguments.Length; i++) arguments[i] = rows[steps[call.Arguments[i]].Row + lane];
            rows[row + lane] = call.Function(arguments.AsSpan(0, call.Arguments.Length));
        }
    }

    private void EachLane(in (Node Node, int Row, int A, int B, int C) step, int lanes)
    {
        var (op, function) = (step.Node.Op, step.Node.Function);
        for (var lane = 0; lane < lanes; lane++)
            rows[step.Row + lane] = Node.Apply(op, rows[step.A + lane], rows[step.B + lane], rows[step.C + lane], function);
    }

    private void Mark(Span<byte> flags, int row, bool isInverted)
    {
        flags.Clear();
        for (var lane = 0; lane < flags.Length * width; lane++)
        {
            if (rows[row + lane] != 0 != isInverted) flags[lane / width] |= (byte)(1 << (lane % width));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Each<T>(in (Node Node, int Row, int A, int B, int C) step, int lanes) where T : struct, IOperation
    {
        ref var first = ref MemoryMarshal.GetArrayDataReference(rows);
        var (op, row, a, b, c) = (step.Node.Op, (nuint)step.Row, (nuint)step.A, (nuint)step.B, (nuint)step.C);
        for (nuint lane = 0; lane < (nuint)lanes; lane += (nuint)Vector<double>.Count)
        {
            T.Apply(op, Vector.LoadUnsafe(ref first, a + lane), Vector.LoadUnsafe(ref first, b + lane),
                ref Unsafe.Add(ref first, c + lane))
                .StoreUnsafe(ref first, row + lane);
        }
    }

    private interface IOperation
    {
        static abstract Vector<double> Apply(Op op, Vector<double> a, Vector<double> b, ref double c);
    }

    private readonly struct Sum : IOperation
    {
        public static Vector<double> Apply(Op op, Vector<double> a, Vector<double> b, ref double c) => a + b;
    }

    private readonly struct Product : IOperation
    {
        public static Vector<double> Apply(Op op, Vector<double> a, Vector<double> b, ref double c) => a * b;
    }

    private readonly struct FusedProduct : IOperation
    {
        public static Vector<double> Apply(Op op, Vector<double> a, Vector<double> b, ref double c) =>
            Vector.FusedMultiplyAdd(a, b, Vector.LoadUnsafe(ref c));
    }

    // Masks are all ones or all zeros here.
    private readonly struct Other : IOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Apply(Op op, Vector<double> a, Vector<double> b, ref double c) => op switch
        {
            Op.Negate => -a,
            Op.Abs => Vector.Abs(a),
            Op.Sqrt => Vector.SquareRoot(a),
            Op.Floor => Vector.Floor(a),
            Op.ShiftLeft => a << Real.MantissaBits,
            Op.ShiftRight => a >>> Real.MantissaBits,
            Op.DifferentBits => a ^ b,
            Op.Subtract => a - b,
            Op.Divide => a / b,
            Op.Min => Vector.ConditionalSelect(Vector.LessThan(a, b), a, b),
            Op.Max => Vector.ConditionalSelect(Vector.GreaterThan(a, b), a, b),
            Op.Select => Vector.ConditionalSelect(a, b, Vector.LoadUnsafe(ref c)),
            Op.Not => ~a,
            Op.Less => Vector.LessThan<double>(a, b),
            Op.LessOrEqual => Vector.LessThanOrEqual<double>(a, b),
            Op.Equal => Vector.Equals<double>(a, b),
            Op.And or Op.CommonBits or Op.KeepIf => a & b,
            _ => a | b,
        };
    }
}
