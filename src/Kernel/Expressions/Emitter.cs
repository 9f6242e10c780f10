using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Expressions;

/// <summary>Runs a listing once for each of some vectors of lanes.</summary>
/// <param name="source">What loads read.</param>
/// <param name="target">What stores write.</param>
/// <param name="pool">As its <see cref="PoolLayout"/> says.</param>
/// <param name="flags">Gets each flag's bits, a byte for each vector.</param>
/// <param name="vectors">A positive multiple of the vectors that it takes together.</param>
/// <param name="first">The vector to begin with.</param>
internal delegate void MachineCode(ref double source, ref double target, ref double pool, ref byte flags, int vectors, int first);

/// <summary>
/// Turns a listing into one loop of IL, in which values stay in registers. The loop may take several vectors together, node by
/// node, so that the processor has other work while one vector waits for a result.
/// </summary>
internal sealed class Emitter
{
    private readonly Listing listing;
    private readonly InstructionSet set;
    private readonly int together;
    private readonly Schedule schedule;
    private readonly PoolLayout layout;
    private readonly Dictionary<int, int> spareRows = [];
    private readonly LocalBuilder?[,] locals;
    private readonly Dictionary<(OpCode Memory, int Stride), LocalBuilder> cursors = [];

    private ILGenerator il = null!;

    /// <summary>Which of the vectors taken together is being emitted.</summary>
    private int turn;

    private Emitter(Listing listing, InstructionSet set, int together)
    {
        (this.listing, this.set, this.together) = (listing, set, together);
        schedule = new Schedule(listing, set.Registers / together);
        locals = new LocalBuilder?[listing.Nodes.Length, together];
        layout = new PoolLayout(set.Width, listing.Constants.Count, listing.MostArguments, schedule.SpareRows * together,
            schedule.Parts.Count > 1);
    }

    private static OpCode Source => OpCodes.Ldarg_1;

    private static OpCode Target => OpCodes.Ldarg_2;

    private static OpCode Pool => OpCodes.Ldarg_3;

    /// <summary>
    /// Methods to run in turn. Each is like <see cref="MachineCode"/>, with the listing's functions as a first argument.
    /// </summary>
    public static (DynamicMethod[] Parts, PoolLayout Layout) Emit(Listing listing, InstructionSet set, int together)
    {
        var emitter = new Emitter(listing, set, together);
        return ([.. emitter.schedule.Parts.ConvertAll(emitter.Method)], emitter.layout);
    }

    /// <summary>Calls a function for each lane. Its arguments lie in rows, and the results replace the first row.</summary>
    public static void Lanewise(OpaqueFunction function, ref double rows, int count, int width)
    {
        var arguments = MemoryMarshal.CreateSpan(ref Unsafe.Add(ref rows, Math.Max(count, 1) * width), count);
        for (var lane = 0; lane < width; lane++)
        {
            for (var i = 0; i < count; i++) arguments[i] = Unsafe.Add(ref rows, i * width + lane);
            Unsafe.Add(ref rows, lane) = function(arguments);
        }
    }

    /// <summary>The same for a function of the language, with two rows of arguments.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void FunctionLanewise(ref double rows, int width, Function function)
    {
        for (var lane = 0; lane < width; lane++)
            Unsafe.Add(ref rows, lane) = Evaluator.Call(Unsafe.Add(ref rows, lane), Unsafe.Add(ref rows, width + lane), function);
    }

    private DynamicMethod Method(List<Move> part)
    {
        var memory = typeof(double).MakeByRefType();
        Type[] parameters =
            [typeof(OpaqueFunction[]), memory, memory, memory, typeof(byte).MakeByRefType(), typeof(int), typeof(int)];
        var method = new DynamicMethod($"Tape{set.Width}", typeof(void), parameters, typeof(Emitter).Module,
            skipVisibility: true);
        il = method.GetILGenerator();
        cursors.Clear();
        Loop(part);
        return method;
    }

    private void Loop(List<Move> part)
    {
        OpenCursor(Pool, layout.Spare(0).Stride);
        foreach (var cell in listing.Cells) OpenCursor(Source, cell.Stride);
        foreach (var (_, cell) in listing.Stores) OpenCursor(Target, cell.Stride);

        var top = il.DefineLabel();
        il.MarkLabel(top);
        foreach (var move in part)
        {
            for (turn = 0; turn < together; turn++) Make(move);
            if (move.Kind == MoveKind.SetAside) spareRows[move.Node] = move.Cell.Offset;
        }

        foreach (var ((_, stride), cursor) in cursors)
        {
            il.Emit(OpCodes.Ldloc, cursor);
            Advance(stride * together);
            il.Emit(OpCodes.Stloc, cursor);
        }

        AddToArgument(4, together);
        AddToArgument(5, -together);
        il.Emit(OpCodes.Ldarg_S, (byte)5);
        il.Emit(OpCodes.Brtrue, top);
        il.Emit(OpCodes.Ret);
    }

    private void Make(Move move)
    {
        switch (move.Kind)
        {
            case MoveKind.Hold:
                Push(move.Node);
                locals[move.Node, turn] = il.DeclareLocal(TypeOf(move.Node));
                il.Emit(OpCodes.Stloc, locals[move.Node, turn]!);
                break;
            case MoveKind.Flag:
                StoreFlag(listing.Flags[move.Cell.Offset]);
                break;
            default:
                if (move.Kind == MoveKind.Store) Point(Target, move.Cell);
                else InSpareRow(move.Cell.Offset);
                Push(move.Node);
                il.Emit(OpCodes.Stobj, TypeOf(move.Node));
                break;
        }
    }

    private void InSpareRow(int row) => Point(Pool, layout.Spare(layout.IsKeptByVector ? row : row * together + turn));

    private Type TypeOf(int id) => listing.Nodes[id].IsMask ? set.Mask : set.Number;

    private void StoreFlag(Flag flag)
    {
        il.Emit(OpCodes.Ldarg_S, (byte)4);
        il.Emit(OpCodes.Ldc_I4, flag.Offset + turn);
        il.Emit(OpCodes.Add);
        if (listing.Nodes[flag.Node].IsMask)
        {
            Push(flag.Node);
            set.Bits(il);
            if (flag.IsInverted)
            {
                il.Emit(OpCodes.Ldc_I4, (1 << set.Width) - 1);
                il.Emit(OpCodes.Xor);
            }
        }
        else
        {
            il.Emit(OpCodes.Ldc_I4, (1 << set.Width) - 1);
        }

        il.Emit(OpCodes.Conv_U1);
        il.Emit(OpCodes.Stind_I1);
    }

    private void Push(int id)
    {
        if (spareRows.TryGetValue(id, out var row))
        {
            InSpareRow(row);
            il.Emit(OpCodes.Ldobj, TypeOf(id));
        }
        else if (locals[id, turn] is { } local) il.Emit(OpCodes.Ldloc, local);
        else Compute(listing.Nodes[id]);
    }

    private void Compute(Node node)
    {
        switch (node.Op)
        {
            case Op.Constant:
                InPool(node.A * set.Width);
                il.Emit(OpCodes.Ldobj, set.Number);
                break;
            case Op.Load:
                Point(Source, listing.Cells[node.A]);
                il.Emit(OpCodes.Ldobj, set.Number);
                break;
            case Op.Invoke:
                Invoke(node.A);
                break;
            case Op.Function:
                Call(node.Function, node.A, node.B);
                break;
            case Op.FunctionIf:
                CallIf(node);
                break;
            case Op.Select when set.SelectsByMaskLast:
                foreach (var operand in (ReadOnlySpan<int>)[node.C, node.B, node.A]) Push(operand);
                set.Emit(il, node.Op);
                break;
            default:
                for (var i = 0; i < node.Arity; i++) Push(node[i]);
                set.Emit(il, node.Op);
                break;
        }
    }

    private void Invoke(int index)
    {
        var (arguments, rows) = (listing.Invocations[index].Arguments, layout.Arguments);
        StoreArguments(arguments);
        il.Emit(OpCodes.Ldarg_0);
        il.Emit(OpCodes.Ldc_I4, index);
        il.Emit(OpCodes.Ldelem_Ref);
        InPool(rows);
        il.Emit(OpCodes.Ldc_I4, arguments.Length);
        il.Emit(OpCodes.Ldc_I4, set.Width);
        il.Emit(OpCodes.Call, typeof(Emitter).GetMethod(nameof(Lanewise))!);
        InPool(rows);
        il.Emit(OpCodes.Ldobj, set.Number);
    }

    private void StoreArguments(params ReadOnlySpan<int> arguments)
    {
        for (var i = 0; i < arguments.Length; i++)
        {
            InPool(layout.Arguments + i * set.Width);
            Push(arguments[i]);
            il.Emit(OpCodes.Stobj, set.Number);
        }
    }

    private void Call(Function function, int a, int b)
    {
        if (set.Width == 1)
        {
            Push(a);
            Push(b);
            il.Emit(OpCodes.Ldc_I4, (int)function);
            il.Emit(OpCodes.Call, new Func<double, double, Function, double>(Evaluator.Call).Method);
            return;
        }

        StoreArguments(a, b);
        InPool(layout.Arguments);
        il.Emit(OpCodes.Ldc_I4, set.Width);
        il.Emit(OpCodes.Ldc_I4, (int)function);
        il.Emit(OpCodes.Call, typeof(Emitter).GetMethod(nameof(FunctionLanewise))!);
        InPool(layout.Arguments);
        il.Emit(OpCodes.Ldobj, set.Number);
    }

    private void CallIf(Node node)
    {
        var done = il.DefineLabel();
        Push(node.B);
        Push(node.A);
        set.Bits(il);
        il.Emit(OpCodes.Brfalse, done);
        il.Emit(OpCodes.Pop);
        Call(node.Function, node.B, node.C);
        il.MarkLabel(done);
    }

    private void OpenCursor(OpCode memory, int stride)
    {
        if (stride == 0 || cursors.ContainsKey((memory, stride))) return;
        il.Emit(memory);
        il.Emit(OpCodes.Ldarg_S, (byte)6);
        il.Emit(OpCodes.Ldc_I4, checked(stride * sizeof(double)));
        il.Emit(OpCodes.Mul);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Stloc, cursors[(memory, stride)] = il.DeclareLocal(typeof(double).MakeByRefType()));
    }

    private void Point(OpCode memory, Address cell)
    {
        if (cell.Stride == 0) il.Emit(memory);
        else il.Emit(OpCodes.Ldloc, cursors[(memory, cell.Stride)]);
        Advance(cell.Offset + turn * cell.Stride);
    }

    private void InPool(int index)
    {
        il.Emit(Pool);
        Advance(index);
    }

    private void Advance(int doubles)
    {
        il.Emit(OpCodes.Ldc_I4, checked(doubles * sizeof(double)));
        il.Emit(OpCodes.Add);
    }

    private void AddToArgument(byte argument, int amount)
    {
        il.Emit(OpCodes.Ldarg_S, argument);
        il.Emit(OpCodes.Ldc_I4, amount);
        il.Emit(OpCodes.Add);
        il.Emit(OpCodes.Starg_S, argument);
    }
}
