using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Expressions;

/// <summary>
/// A listing that runs over vectors of lanes, reading and writing one block's memory. It belongs to one thread.
/// </summary>
internal sealed class ColumnRoutine
{
    private const int MostTogether = 4;

    /// <summary>The JIT keeps only about a thousand values in registers, and the rest in memory.</summary>
    private const int MostNodesTogether = 1100;

    /// <summary>A longer listing is interpreted at first, until so many vectors have cost as much as compiling.</summary>
    private const int LargestCompiledAtOnce = 1500, VectorsBeforeCompiling = 8000;

    private readonly Listing source;
    private readonly int capacity;
    private readonly CodeCache.Entry? shape;
    private MachineCode? code;
    private ColumnInterpreter? interpreter;
    private AlignedDoubles pool;

    /// <param name="listing">What to run.</param>
    /// <param name="set">The vector width.</param>
    /// <param name="vectors">The most vectors in one run.</param>
    /// <param name="compile">False for one of so many routines that compiling them all would not pay.</param>
    /// <param name="isChain">True if most nodes wait for the one before, so that several vectors should go together.</param>
    /// <param name="isLazy">True for one that may run seldom: however short, it is interpreted until its shape is hot.</param>
    public ColumnRoutine(
        Listing listing, InstructionSet set, int vectors, bool compile = true, bool isChain = false, bool isLazy = false)
    {
        (source, listing, capacity) = (listing, listing.ForVectors(), vectors);
        var together = isChain ? Group(vectors) : 1;
        var computed = listing.Nodes.Length - listing.Constants.Count - listing.Cells.Count;
        while (together > 1 && together * computed > MostNodesTogether) together /= 2;
        Together = together;
        shape = compile && listing.IsWorthCompiling ? CodeCache.For(listing, set, together) : null;
        var isAtOnce = !isLazy && listing.Nodes.Length <= LargestCompiledAtOnce;
        if (shape?.IsHot(isAtOnce ? VectorsBeforeCompiling : 0, VectorsBeforeCompiling) == true) Compile();
        else interpreter = new ColumnInterpreter(listing, set.Width, vectors);
    }

    /// <summary>Each run must take a multiple of so many vectors.</summary>
    public int Together { get; }

    /// <summary>With room for so many vectors, a chain takes up to this many together.</summary>
    private static int Group(int vectors) => vectors >= 2 * MostTogether && vectors % MostTogether == 0 ? MostTogether : 1;

    /// <summary>Rounds a number of vectors up to whole groups, unless it is too small to gain by them.</summary>
    public static int InGroups(int vectors) =>
        vectors < 2 * MostTogether ? vectors : (vectors + MostTogether - 1) / MostTogether * MostTogether;

    /// <summary>Runs some vectors in a row, and gives each one's flag bits the byte of its number.</summary>
    public void Run(Span<double> memory, Span<byte> flags, int vectors, int first = 0)
    {
        ref var start = ref MemoryMarshal.GetReference(memory);
        if (code is null) Interpret(memory, flags, vectors, first);
        else code(ref start, ref start, ref pool[0], ref flags[first], vectors, first);

        // The code reads the memory of the listing's tables by address.
        GC.KeepAlive(source);
    }

    private void Interpret(Span<double> memory, Span<byte> flags, int vectors, int first)
    {
        interpreter!.Run(memory, flags, vectors, first);
        if (shape?.IsHot(vectors, VectorsBeforeCompiling) == true) Compile();
    }

    private void Compile()
    {
        (code, var layout) = shape!.Compile(source.ForVectors());
        (pool, interpreter) = (new AlignedDoubles(layout.Length(capacity)), null);
        layout.Fill(pool.All, source.ForVectors().Constants);
    }
}
