using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Expressions;

/// <summary>
/// Keeps machine code by the shape of its listing. Constants and functions are passed in at run time, so threads and the
/// points of a sweep share one compilation, and the cache keeps no plugin alive.
/// </summary>
internal static class CodeCache
{
    /// <summary>It starts afresh at this many listings, or this many nodes in all.</summary>
    private const int MostListings = 1024, MostNodes = 500_000;

    private static readonly Dictionary<string, Compiled> Methods = [];
    private static readonly Lock Gate = new();
    private static int nodes;

    public static (MachineCode Code, PoolLayout Layout) Compile(Listing listing, InstructionSet set, int together = 1)
    {
        var shape = Shape(listing, set, together);
        OpaqueFunction[] functions = [.. listing.Invocations.Select(call => call.Function)];
        lock (Gate)
        {
            if (!Methods.TryGetValue(shape, out var compiled))
            {
                if (Methods.Count == MostListings || nodes > MostNodes) Methods.Clear();
                nodes = (Methods.Count == 0 ? 0 : nodes) + listing.Nodes.Length;
                var (parts, layout) = Emitter.Emit(listing, set, together);
                Methods[shape] = compiled = new Compiled(parts, layout);
            }

            MachineCode? code = null;
            foreach (var part in compiled.Parts) code += part.CreateDelegate<MachineCode>(functions);
            return (code!, compiled.Layout);
        }
    }

    private static string Shape(Listing listing, InstructionSet set, int together)
    {
        List<int> words = [set.Width, together, listing.Flag, listing.IsFlagInverted ? 1 : 0, listing.Nodes.Length];
        foreach (var node in listing.Nodes) words.AddRange((int)node.Op, node.A, node.B, node.C);
        foreach (var cell in listing.Cells) words.AddRange(cell.Offset, cell.Stride);
        foreach (var call in listing.Invocations) words.AddRange([call.Arguments.Length, .. call.Arguments]);
        foreach (var (node, cell) in listing.Stores) words.AddRange(node, cell.Offset, cell.Stride);
        return new string(MemoryMarshal.Cast<int, char>(CollectionsMarshal.AsSpan(words)));
    }

    private sealed record Compiled(DynamicMethod[] Parts, PoolLayout Layout);
}
