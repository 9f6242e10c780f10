using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Expressions;

/// <summary>
/// Expressions compiled for one replication at a time. It is interpreted until routines of its shape have run often enough to
/// repay the JIT; both forms give the same bits. It belongs to one thread.
/// </summary>
internal sealed class Routine
{
    private const int RunsBeforeCompiling = 3000, RunsBetweenCounts = 8;
    private readonly Listing listing;
    private readonly double[] values;
    private readonly double[] registers;
    private double[] pool;
    private MachineCode? code;
    private CodeCache.Entry? shape;
    private int runs;
    private byte noFlags;

    /// <summary>Computes <paramref name="results"/> from <paramref name="values"/>, which the tape's cells index.</summary>
    public Routine(Tape tape, IEnumerable<Wire> results, double[] values)
    {
        this.values = values;
        listing = new Listing(tape, [.. results.Select((result, i) => (result, new Address(i)))]);
        registers = new double[listing.Nodes.Length];
        pool = [.. listing.Constants, .. new double[listing.MostArguments]];
        Results = new double[listing.Stores.Length];
        IsConstant = listing.Nodes.Length == listing.Constants.Count;
        if (IsConstant) Interpret();
    }

    /// <summary>One value for each expression, as of the last run.</summary>
    public double[] Results { get; }

    /// <summary>Whether the results never change. They are then there from the start.</summary>
    public bool IsConstant { get; }

    /// <summary>The slots that it reads, through any formulas.</summary>
    public IEnumerable<int> Reads => listing.Cells.Select(cell => cell.Offset);

    public int Size => listing.Nodes.Length;

    /// <summary>Runs it, and gives the first result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Evaluate() => Run()[0];

    /// <summary>Runs it, and gives <see cref="Results"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[] Run()
    {
        if (code is not null) code(ref First(values), ref First(Results), ref First(pool), ref noFlags, 1, 0);
        else if (!IsConstant) Interpret();
        return Results;
    }

    private static ref double First(double[] array) => ref MemoryMarshal.GetArrayDataReference(array);

    private void Interpret()
    {
        var (nodes, r) = (listing.Nodes, registers);
        for (var id = 0; id < nodes.Length; id++)
        {
            var node = nodes[id];
            r[id] = node.Op switch
            {
                Op.Constant => pool[node.A],
                Op.Load => values[listing.Cells[node.A].Offset],
                Op.Invoke => Invoke(listing.Invocations[node.A]),
                _ => Node.Apply(node.Op, r[node.A], r[node.B], r[node.C], node.Function),
            };
        }

        foreach (var (node, cell) in listing.Stores) Results[cell.Offset] = r[node];
        if (++runs % RunsBetweenCounts != 0 || !listing.IsWorthCompiling) return;
        shape ??= CodeCache.For(listing, InstructionSet.Scalar);
        if (shape.IsHot(RunsBetweenCounts, RunsBeforeCompiling)) Compile();
    }

    private void Compile()
    {
        (code, var layout) = shape!.Compile(listing);
        Array.Resize(ref pool, layout.Length(1));
    }

    private double Invoke(Invocation call)
    {
        var arguments = pool.AsSpan(listing.Constants.Count, call.Arguments.Length);
        for (var i = 0; i < arguments.Length; i++) arguments[i] = registers[call.Arguments[i]];
        return call.Function(arguments);
    }
}
