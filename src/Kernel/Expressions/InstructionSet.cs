using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace PoissonPlatform.Kernel.Expressions;

/// <summary>Emits a tape's primitives for one vector width, with the operands on the stack.</summary>
internal abstract class InstructionSet
{
    public static InstructionSet Scalar { get; } = new ScalarSet();

    /// <summary>The machine's full width. <see cref="Vector{T}"/> alone would stop at 256 bits.</summary>
    public static InstructionSet Widest { get; } =
        Avx512F.IsSupported ? OfWidth(8) : Vector256.IsHardwareAccelerated
            ? OfWidth(4)
            : OfWidth(Vector128.IsHardwareAccelerated ? 2 : 1);

    public abstract int Width { get; }

    public abstract Type Number { get; }

    public abstract Type Mask { get; }

    /// <summary>The values that a loop may hold at once. It leaves the JIT a few registers for its own.</summary>
    public virtual int Registers => int.MaxValue;

    /// <summary>Whether a selection takes its operands in reverse, as the blend of AVX does.</summary>
    public virtual bool SelectsByMaskLast => false;

    public static InstructionSet OfWidth(int width) => width switch
    {
        8 => new VectorSet(8, typeof(Vector512), typeof(Vector512<double>)),
        4 => new VectorSet(4, typeof(Vector256), typeof(Vector256<double>)),
        2 => new VectorSet(2, typeof(Vector128), typeof(Vector128<double>)),
        _ => Scalar,
    };

    public abstract void Emit(ILGenerator il, Op op);

    /// <summary>Turns a mask into an integer with one bit for each lane.</summary>
    public abstract void Bits(ILGenerator il);

    private sealed class ScalarSet : InstructionSet
    {
        public override int Width => 1;

        public override Type Number => typeof(double);

        public override Type Mask => typeof(bool);

        public override void Emit(ILGenerator il, Op op)
        {
            switch (op)
            {
                case Op.Negate: il.Emit(OpCodes.Neg); break;
                case Op.Add: il.Emit(OpCodes.Add); break;
                case Op.Subtract: il.Emit(OpCodes.Sub); break;
                case Op.Multiply: il.Emit(OpCodes.Mul); break;
                case Op.Divide: il.Emit(OpCodes.Div); break;
                case Op.Less: il.Emit(OpCodes.Clt); break;
                case Op.Equal: il.Emit(OpCodes.Ceq); break;
                case Op.And: il.Emit(OpCodes.And); break;
                case Op.Or: il.Emit(OpCodes.Or); break;
                case Op.LessOrEqual:
                    il.Emit(OpCodes.Cgt_Un);
                    Emit(il, Op.Not);
                    break;
                case Op.Not:
                    il.Emit(OpCodes.Ldc_I4_0);
                    il.Emit(OpCodes.Ceq);
                    break;
                case Op.Fma: il.Emit(OpCodes.Call, typeof(Math).GetMethod(nameof(Math.FusedMultiplyAdd))!); break;
                case Op.Abs or Op.Sqrt or Op.Floor:
                    il.Emit(OpCodes.Call, typeof(Math).GetMethod(op.ToString(), [typeof(double)])!);
                    break;
                default:
                    il.Emit(OpCodes.Call, typeof(ScalarSet).GetMethod(op.ToString())!);
                    break;
            }
        }

        public override void Bits(ILGenerator il)
        {
        }

        public static double Min(double a, double b) => a < b ? a : b;

        public static double Max(double a, double b) => a > b ? a : b;

        public static double CommonBits(double a, double b) => Real.BitAnd(a, b).Value;

        public static double DifferentBits(double a, double b) => Real.BitXor(a, b).Value;

        public static double ShiftLeft(double a) => Real.ShiftLeft(a).Value;

        public static double ShiftRight(double a) => Real.ShiftRight(a).Value;

        public static double Gather(double a) => Node.Apply(Op.Gather, a, a, a);

        public static double KeepIf(bool set, double a) => set ? a : 0;

        public static double Select(bool set, double a, double b) => set ? a : b;
    }

    private sealed class VectorSet(int width, Type functions, Type vector) : InstructionSet
    {
        private readonly System.Collections.Concurrent.ConcurrentDictionary<string, MethodInfo> methods = new();

        public override int Width => width;

        public override Type Number => vector;

        public override Type Mask => vector;

        public override int Registers => Sse2.IsSupported && !Avx512F.IsSupported ? 12 : 28;

        // Without AVX-512 the JIT spends three instructions on a selection whose mask it has not just seen made.
        public override bool SelectsByMaskLast => width == 4 && Avx.IsSupported && !Avx512F.IsSupported;

        public override void Emit(ILGenerator il, Op op)
        {
            if (op == Op.Select && SelectsByMaskLast)
            {
                il.Emit(OpCodes.Call, typeof(Avx).GetMethod(nameof(Avx.BlendVariable), [vector, vector, vector])!);
                return;
            }

            if (op is Op.ShiftLeft or Op.ShiftRight)
            {
                il.Emit(OpCodes.Ldc_I4, Real.MantissaBits);
                il.Emit(OpCodes.Call, vector.GetMethod(op == Op.ShiftLeft ? "op_LeftShift" : "op_UnsignedRightShift")!);
                return;
            }

            if (op == Op.Gather)
            {
                il.Emit(OpCodes.Call, typeof(VectorSet).GetMethod(nameof(Gather), [vector])!);
                return;
            }

            // Only x86 gives the second operand for a NaN, as the tape defines it.
            if (op is Op.Min or Op.Max && !Sse2.IsSupported)
            {
                CompareAndSelect(il, op == Op.Min ? "LessThan" : "GreaterThan");
                return;
            }

            // The named forms of the operators are plain methods, which the JIT stops inlining in a long loop.
            Call(il, op switch
            {
                Op.Negate => "op_UnaryNegation",
                Op.Add => "op_Addition",
                Op.Subtract => "op_Subtraction",
                Op.Multiply => "op_Multiply",
                Op.Divide => "op_Division",
                Op.Not => "op_OnesComplement",
                Op.And or Op.CommonBits or Op.KeepIf => "op_BitwiseAnd",
                Op.Or => "op_BitwiseOr",
                Op.DifferentBits => "op_ExclusiveOr",
                Op.Fma => "FusedMultiplyAdd",
                Op.Min => "MinNative",
                Op.Max => "MaxNative",
                Op.Select => "ConditionalSelect",
                Op.Less => "LessThan",
                Op.LessOrEqual => "LessThanOrEqual",
                Op.Equal => "Equals",
                Op.Abs => "Abs",
                Op.Sqrt => "Sqrt",
                _ => "Floor",
            }, new Node(op, 0).Arity);
        }

        public override void Bits(ILGenerator il) => Call(il, "ExtractMostSignificantBits", 1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static unsafe Vector128<double> Gather(Vector128<double> biased)
        {
            var addresses = (biased ^ Vector128.Create(Node.AddressBias)).AsInt64();
            return Vector128.Create(*(double*)addresses[0], *(double*)addresses[1]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static unsafe Vector256<double> Gather(Vector256<double> biased) => Avx2.IsSupported
            ? Avx2.GatherVector256((double*)0, (biased ^ Vector256.Create(Node.AddressBias)).AsInt64(), 1)
            : Vector256.Create(Gather(biased.GetLower()), Gather(biased.GetUpper()));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector512<double> Gather(Vector512<double> biased) =>
            Vector512.Create(Gather(biased.GetLower()), Gather(biased.GetUpper()));

        private void CompareAndSelect(ILGenerator il, string comparison)
        {
            var (a, b) = (il.DeclareLocal(vector), il.DeclareLocal(vector));
            il.Emit(OpCodes.Stloc, b);
            il.Emit(OpCodes.Stloc, a);
            il.Emit(OpCodes.Ldloc, a);
            il.Emit(OpCodes.Ldloc, b);
            Call(il, comparison, 2);
            il.Emit(OpCodes.Ldloc, a);
            il.Emit(OpCodes.Ldloc, b);
            Emit(il, Op.Select);
        }

        private void Call(ILGenerator il, string name, int arity) =>
            il.Emit(OpCodes.Call, methods.GetOrAdd(name, _ => Find(name, arity)));

        private MethodInfo Find(string name, int arity)
        {
            var owner = name.StartsWith("op_", StringComparison.Ordinal) ? vector : functions;
            foreach (var member in owner.GetMember(name, MemberTypes.Method, BindingFlags.Public | BindingFlags.Static))
            {
                var method = (MethodInfo)member;
                if (method.IsGenericMethodDefinition) method = method.MakeGenericMethod(typeof(double));
                var taken = method.GetParameters();
                if (taken.Length == arity && Array.TrueForAll(taken, each => each.ParameterType == vector)) return method;
            }

            throw new MissingMethodException(owner.Name, name);
        }
    }
}
