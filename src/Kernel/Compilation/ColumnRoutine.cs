using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Compilation;

/// <summary>
/// A listing that runs over vectors of lanes, reading and writing one block's memory. It belongs to one thread.
/// </summary>
internal sealed class ColumnRoutine
{
    private readonly MachineCode? code;
    private readonly ColumnInterpreter? interpreter;
    private readonly double[] pool;

    /// <param name="listing">What to run.</param>
    /// <param name="set">The vector width.</param>
    /// <param name="vectors">The most vectors in one run.</param>
    /// <param name="compile">False for one of so many routines that compiling them all would not pay.</param>
    public ColumnRoutine(Listing listing, InstructionSet set, int vectors, bool compile = true)
    {
        pool = Emitter.NewPool(listing, set.Width);
        if (compile && listing.IsWorthCompiling) code = CodeCache.Compile(listing, set);
        else interpreter = new ColumnInterpreter(listing, set.Width, vectors);
    }

    /// <summary>Runs the first few vectors, and gives each one's flag bits a byte.</summary>
    public void Run(Span<double> memory, Span<byte> flags, int vectors)
    {
        ref var first = ref MemoryMarshal.GetReference(memory);
        if (code is null) interpreter!.Run(memory, flags, vectors);
        else code(ref first, ref first, ref MemoryMarshal.GetArrayDataReference(pool),
            ref MemoryMarshal.GetReference(flags), vectors);
    }
}
