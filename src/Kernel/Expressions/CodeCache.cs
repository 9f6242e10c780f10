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

    private static readonly Dictionary<string, Entry> Entries = [];
    private static readonly Lock Gate = new();
    private static int nodes;

    public static Entry For(Listing listing, InstructionSet set, int together = 1)
    {
        var shape = Shape(listing, set, together);
        lock (Gate)
        {
            if (Entries.TryGetValue(shape, out var entry)) return entry;
            if (Entries.Count == MostListings || nodes > MostNodes) Entries.Clear();
            nodes = (Entries.Count == 0 ? 0 : nodes) + listing.Nodes.Length;
            return Entries[shape] = new Entry(set, together);
        }
    }

    private static string Shape(Listing listing, InstructionSet set, int together)
    {
        List<int> words = [set.Width, together, listing.Flags.Length, listing.Nodes.Length];
        foreach (var flag in listing.Flags) words.AddRange(flag.Node, flag.IsInverted ? 1 : 0, flag.Offset);
        foreach (var node in listing.Nodes) words.AddRange((int)node.Op | (int)node.Function << 8, node.A, node.B, node.C);
        foreach (var cell in listing.Cells) words.AddRange(cell.Offset, cell.Stride);
        foreach (var call in listing.Invocations) words.AddRange([call.Arguments.Length, .. call.Arguments]);
        foreach (var (node, cell) in listing.Stores) words.AddRange(node, cell.Offset, cell.Stride);
        return new string(MemoryMarshal.Cast<int, char>(CollectionsMarshal.AsSpan(words)));
    }

    /// <summary>What the listings of one shape share.</summary>
    internal sealed class Entry(InstructionSet set, int together)
    {
        private readonly Lock gate = new();
        private (DynamicMethod[] Parts, PoolLayout Layout)? compiled;
        private long interpreted;

        /// <summary>Counts work that was interpreted, and says whether all the shape's routines have done so much.</summary>
        public bool IsHot(int work, int threshold) => Interlocked.Add(ref interpreted, work) >= threshold;

        public (MachineCode Code, PoolLayout Layout) Compile(Listing listing)
        {
            OpaqueFunction[] functions = [.. listing.Invocations.Select(call => call.Function)];
            lock (gate)
            {
                var (parts, layout) = compiled ??= Emitter.Emit(listing, set, together);
                MachineCode? code = null;
                foreach (var part in parts) code += part.CreateDelegate<MachineCode>(functions);
                return (code!, layout);
            }
        }
    }
}
