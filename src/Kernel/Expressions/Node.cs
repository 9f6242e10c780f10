namespace PoissonPlatform.Kernel.Expressions;

/// <summary>
/// The primitives of a tape. Each rounds alike at every vector width, so results do not depend on the machine's.
/// </summary>
internal enum Op : byte
{
    Constant,
    Load,
    Invoke,
    Negate,
    Abs,
    Sqrt,
    Floor,

    /// <summary>Shifts the bits by the length of the mantissa.</summary>
    ShiftLeft,
    ShiftRight,

    /// <summary>The number in pinned memory at this address, less <see cref="Node.AddressBias"/>.</summary>
    Gather,
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,

    /// <summary>The bits that are set in both numbers.</summary>
    CommonBits,
    DifferentBits,

    /// <summary>A function of the language that is no primitive: <see cref="Node.Function"/>.</summary>
    Function,

    /// <summary>That function of the last two operands where the first, a mask, is set. Other lanes are undefined.</summary>
    FunctionIf,

    /// <summary>A product plus the third operand, rounded once.</summary>
    Fma,

    /// <summary>The second operand where the first, a mask, is set, and 0 elsewhere.</summary>
    KeepIf,
    Select,

    // The rest give masks, which only the selections and the logical operations may read.
    Not,
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
}

/// <summary>A place in memory. In a block, each further vector of lanes lies <paramref name="Stride"/> doubles on.</summary>
internal readonly record struct Address(int Offset, int Stride = 0);

/// <summary>One operation on earlier nodes. For a constant, load or call, A indexes the tape's table of those.</summary>
internal readonly record struct Node(Op Op, int A, int B = 0, int C = 0, Function Function = default)
{
    /// <summary>Added to an address, it puts the address in the lowest bits of a double.</summary>
    public const double AddressBias = 1L << Real.MantissaBits;

    public bool IsMask => Op >= Op.Not;

    public int Arity => Op switch
    {
        <= Op.Invoke => 0,
        <= Op.Gather or Op.Not => 1,
        Op.Function when Function is not (Function.Power or Function.Mod or Function.Atan2) => 1,
        Op.Select or Op.FunctionIf or Op.Fma => 3,
        _ => 2,
    };

    public int this[int operand] => operand == 0 ? A : operand == 1 ? B : C;

    /// <summary>What an operation means. Masks are 1 or 0 here.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    public static unsafe double Apply(Op op, double a, double b, double c, Function function = default) => op switch
    {
        Op.Negate => -a,
        Op.Abs => Math.Abs(a),
        Op.Sqrt => Math.Sqrt(a),
        Op.Floor => Math.Floor(a),
        Op.Add => a + b,
        Op.Subtract => a - b,
        Op.Multiply => a * b,
        Op.Divide => a / b,
        Op.Min => a < b ? a : b,
        Op.Max => a > b ? a : b,
        Op.CommonBits => Real.BitAnd(a, b).Value,
        Op.DifferentBits => Real.BitXor(a, b).Value,
        Op.ShiftLeft => Real.ShiftLeft(a).Value,
        Op.ShiftRight => Real.ShiftRight(a).Value,
        Op.Gather => *(double*)(long)(a - AddressBias),
        Op.Function => Evaluator.Call(a, b, function),
        Op.FunctionIf => a != 0 ? Evaluator.Call(b, c, function) : 0,
        Op.Fma => Math.FusedMultiplyAdd(a, b, c),
        Op.KeepIf => a != 0 ? b : 0,
        Op.Select => a != 0 ? b : c,
        Op.Not => 1 - a,
        Op.Less => a < b ? 1 : 0,
        Op.LessOrEqual => a <= b ? 1 : 0,
        Op.Equal => a == b ? 1 : 0,
        Op.And => a * b,
        _ => a > b ? a : b,
    };
}
