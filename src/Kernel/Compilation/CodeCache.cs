using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Compilation;

/// <summary>
/// Keeps machine code by the shape of its listing. Constants and functions are passed in at run time, so threads and the
/// points of a sweep share one compilation, and the cache keeps no plugin alive.
/// </summary>
internal static class CodeCache
{
    private const int Capacity = 1024;
    private static readonly Dictionary<string, DynamicMethod> Methods = [];
    private static readonly Lock Gate = new();

    public static MachineCode Compile(Listing listing, InstructionSet set)
    {
        var shape = Shape(listing, set);
        OpaqueFunction[] functions = [.. listing.Invocations.Select(call => call.Function)];
        lock (Gate)
        {
            if (!Methods.TryGetValue(shape, out var method))
            {
                if (Methods.Count == Capacity) Methods.Clear();
                Methods[shape] = method = Emitter.Emit(listing, set);
            }

            return method.CreateDelegate<MachineCode>(functions);
        }
    }

    private static string Shape(Listing listing, InstructionSet set)
    {
        List<int> words = [set.Width, listing.Flag, listing.Nodes.Length];
        foreach (var node in listing.Nodes) words.AddRange((int)node.Op, node.A, node.B, node.C);
        foreach (var cell in listing.Cells) words.AddRange(cell.Offset, cell.Stride);
        foreach (var call in listing.Invocations) words.AddRange([call.Arguments.Length, .. call.Arguments]);
        foreach (var (node, cell) in listing.Stores) words.AddRange(node, cell.Offset, cell.Stride);
        return new string(MemoryMarshal.Cast<int, char>(CollectionsMarshal.AsSpan(words)));
    }
}
