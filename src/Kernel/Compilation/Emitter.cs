using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Compilation;

/// <summary>Runs a listing once for each of some vectors of lanes.</summary>
/// <param name="source">What loads read.</param>
/// <param name="target">What stores write.</param>
/// <param name="pool">The constants, then room for a call's arguments.</param>
/// <param name="flags">Gets the flag's bits, a byte for each vector.</param>
/// <param name="vectors">At least 1.</param>
internal delegate void MachineCode(ref double source, ref double target, ref double pool, ref byte flags, int vectors);

/// <summary>Turns a listing into one loop of IL, in which values stay in registers.</summary>
internal sealed class Emitter
{
    private readonly Listing listing;
    private readonly InstructionSet set;
    private readonly ILGenerator il;
    private readonly LocalBuilder?[] locals;
    private readonly Dictionary<(OpCode Memory, int Stride), LocalBuilder> cursors = [];

    private Emitter(Listing listing, InstructionSet set, ILGenerator il) =>
        (this.listing, this.set, this.il, locals) = (listing, set, il, new LocalBuilder?[listing.Nodes.Length]);

    private static OpCode Source => OpCodes.Ldarg_1;

    private static OpCode Target => OpCodes.Ldarg_2;

    private static OpCode Pool => OpCodes.Ldarg_3;

    /// <summary>A method like <see cref="MachineCode"/>, with the listing's functions as one more argument in front.</summary>
    public static DynamicMethod Emit(Listing listing, InstructionSet set)
    {
        var memory = typeof(double).MakeByRefType();
        Type[] parameters = [typeof(OpaqueFunction[]), memory, memory, memory, typeof(byte).MakeByRefType(), typeof(int)];
        var method = new DynamicMethod($"Tape{set.Width}", typeof(void), parameters, typeof(Emitter).Module,
            skipVisibility: true);
        new Emitter(listing, set, method.GetILGenerator()).Loop();
        return method;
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

    /// <summary>The pool that <see cref="MachineCode"/> expects.</summary>
    public static double[] NewPool(Listing listing, int width) =>
        [.. listing.Constants, .. new double[(listing.MostArguments + 1) * (width + 1)]];

    private void Loop()
    {
        foreach (var cell in listing.Cells) OpenCursor(Source, cell.Stride);
        foreach (var (_, cell) in listing.Stores) OpenCursor(Target, cell.Stride);

        var top = il.DefineLabel();
        il.MarkLabel(top);
        Body();
        foreach (var ((_, stride), cursor) in cursors)
        {
            il.Emit(OpCodes.Ldloc, cursor);
            Advance(stride);
            il.Emit(OpCodes.Stloc, cursor);
        }

        AddToArgument(4, 1);
        AddToArgument(5, -1);
        il.Emit(OpCodes.Ldarg_S, (byte)5);
        il.Emit(OpCodes.Brtrue, top);
        il.Emit(OpCodes.Ret);
    }

    private void Body()
    {
        // A result is stored as soon as it exists and its cell has been read, which frees its register.
        var readAt = new Dictionary<Address, int>();
        var uses = new int[listing.Nodes.Length];
        for (var id = 0; id < listing.Nodes.Length; id++)
        {
            if (listing.Nodes[id].Op == Op.Load) readAt[listing.Cells[listing.Nodes[id].A]] = id;
            foreach (var operand in listing.Operands(listing.Nodes[id])) uses[operand]++;
        }

        var stores = listing.Stores.ToLookup(store => Math.Max(store.Node, readAt.GetValueOrDefault(store.Address)));
        for (var id = 0; id < listing.Nodes.Length; id++)
        {
            // A comparison with one reader is made there, so that the JIT keeps it in a mask register.
            var node = listing.Nodes[id];
            if (node.Op != Op.Constant && !(node.Op is Op.Less or Op.LessOrEqual or Op.Equal && uses[id] <= 1))
            {
                Compute(node);
                il.Emit(OpCodes.Stloc, locals[id] = il.DeclareLocal(node.IsMask ? set.Mask : set.Number));
            }

            foreach (var (value, cell) in stores[id])
            {
                Point(Target, cell);
                Push(value);
                il.Emit(OpCodes.Stobj, set.Number);
            }
        }

        if (listing.Flag >= 0) StoreFlag();
    }

    private void StoreFlag()
    {
        il.Emit(OpCodes.Ldarg_S, (byte)4);
        if (listing.Nodes[listing.Flag].IsMask)
        {
            Push(listing.Flag);
            set.Bits(il);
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
        if (locals[id] is { } local) il.Emit(OpCodes.Ldloc, local);
        else Compute(listing.Nodes[id]);
    }

    private void Compute(Node node)
    {
        switch (node.Op)
        {
            case Op.Constant:
                InPool(node.A);
                il.Emit(OpCodes.Ldind_R8);
                set.Broadcast(il);
                break;
            case Op.Load:
                Point(Source, listing.Cells[node.A]);
                il.Emit(OpCodes.Ldobj, set.Number);
                break;
            case Op.Invoke:
                Invoke(node.A);
                break;
            default:
                for (var i = 0; i < node.Arity; i++) Push(node[i]);
                set.Emit(il, node.Op);
                break;
        }
    }

    private void Invoke(int index)
    {
        var (arguments, rows) = (listing.Invocations[index].Arguments, listing.Constants.Count);
        for (var i = 0; i < arguments.Length; i++)
        {
            InPool(rows + i * set.Width);
            Push(arguments[i]);
            il.Emit(OpCodes.Stobj, set.Number);
        }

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

    private void OpenCursor(OpCode memory, int stride)
    {
        if (stride == 0 || cursors.ContainsKey((memory, stride))) return;
        il.Emit(memory);
        il.Emit(OpCodes.Stloc, cursors[(memory, stride)] = il.DeclareLocal(typeof(double).MakeByRefType()));
    }

    private void Point(OpCode memory, Address cell)
    {
        if (cell.Stride == 0) il.Emit(memory);
        else il.Emit(OpCodes.Ldloc, cursors[(memory, cell.Stride)]);
        Advance(cell.Offset);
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
