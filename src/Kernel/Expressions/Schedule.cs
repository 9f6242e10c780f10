namespace PoissonPlatform.Kernel.Expressions;

/// <summary>One thing that a compiled loop does, for each of the vectors that it takes together.</summary>
/// <param name="Kind">What it does.</param>
/// <param name="Node">The value that it does it with.</param>
/// <param name="Cell">
/// For a store, the target. For setting aside, the offset is a spare row of the pool; for a flag, its number.
/// </param>
internal readonly record struct Move(MoveKind Kind, int Node, Address Cell = default);

internal enum MoveKind { Hold, SetAside, Store, Flag }

/// <summary>
/// The order of a listing's work, chosen so that few values are in registers at once. Constants and cells are read where they
/// are used, and a result is stored as soon as it exists. When registers run out, the value that is next needed last is set
/// aside, by Belady's rule. Left to itself, the JIT would store almost every value.
/// </summary>
internal sealed class Schedule
{
    /// <summary>The JIT keeps only about a thousand values of a method in registers, so longer work is cut into parts.</summary>
    private const int LongestPart = 800;

    private readonly Listing listing;
    private readonly int[] readers;
    private readonly bool[] isPlaced;
    private readonly List<Move>?[] stores;
    private readonly List<Move> work = [];
    private readonly PriorityQueue<int, int> rowsByLastRead = new();

    public Schedule(Listing listing, int registers)
    {
        var count = listing.Nodes.Length;
        (this.listing, readers, isPlaced, stores) = (listing, new int[count], new bool[count], new List<Move>?[count]);
        foreach (var node in listing.Nodes)
        {
            foreach (var operand in listing.Operands(node)) readers[operand]++;
        }

        foreach (var flag in listing.Flags) readers[flag.Node]++;
        foreach (var (node, cell) in listing.Stores) (stores[node] ??= []).Add(new Move(MoveKind.Store, node, cell));
        foreach (var (number, flag) in listing.Flags.Index())
            (stores[flag.Node] ??= []).Add(new Move(MoveKind.Flag, flag.Node, new Address(number)));

        // Calls may draw random numbers, so they keep their recorded order.
        for (var id = 0; id < count && listing.Invocations.Count > 0; id++) Place(id);
        foreach (var (node, _) in listing.Stores) Place(node);
        foreach (var flag in listing.Flags) Place(flag.Node);

        Allocate(registers);
    }

    /// <summary>Each part is a loop of its own. Values pass from one to the next by being set aside.</summary>
    public List<List<Move>> Parts { get; } = [[]];

    /// <summary>The most values that are set aside at once.</summary>
    public int SpareRows => rowsByLastRead.Count;

    /// <summary>A comparison with one reader is made there, so that the JIT keeps it in a mask register.</summary>
    private bool IsMadeAtItsReader(int id) => listing.Nodes[id].Op is Op.Less or Op.LessOrEqual or Op.Equal && readers[id] == 1;

    /// <summary>Adds a node's work after that of its operands, depth first. A sum may be too deep for recursion.</summary>
    private void Place(int root)
    {
        for (List<int> path = [root]; path.Count > 0 && !isPlaced[root];)
        {
            var (id, unplaced) = (path[^1], -1);
            var node = listing.Nodes[id];
            for (var i = node.Arity - 1; i >= 0; i--)
            {
                // A selection's mask comes last, so that a chain of them makes each just before it is used.
                var operand = node[node.Op == Op.Select ? 2 - i : i];
                if (!isPlaced[operand]) unplaced = operand;
            }

            if (unplaced >= 0)
            {
                path.Add(unplaced);
                continue;
            }

            path.RemoveAt(path.Count - 1);
            isPlaced[id] = true;
            if (node.Op is not (Op.Constant or Op.Load) && !IsMadeAtItsReader(id)) work.Add(new Move(MoveKind.Hold, id));
            if (stores[id] is { } results) work.AddRange(results);
        }
    }

    private void NoteReads(int id, int at, List<int>?[] reads)
    {
        if (!IsMadeAtItsReader(id)) (reads[id] ??= []).Add(at);
        else foreach (var operand in listing.Operands(listing.Nodes[id])) NoteReads(operand, at, reads);
    }

    /// <summary>For each node, the moves that read it, in order.</summary>
    private List<int>?[] Reads()
    {
        var reads = new List<int>?[readers.Length];
        for (var at = 0; at < work.Count; at++)
        {
            if (work[at].Kind != MoveKind.Hold) NoteReads(work[at].Node, at, reads);
            else foreach (var operand in listing.Operands(listing.Nodes[work[at].Node])) NoteReads(operand, at, reads);
        }

        return reads;
    }

    private void Allocate(int registers)
    {
        var (reads, held, loads) = (Reads(), new List<int>(), new Dictionary<Address, int>());
        for (var id = 0; id < readers.Length; id++)
        {
            if (listing.Nodes[id].Op == Op.Load) loads[listing.Cells[listing.Nodes[id].A]] = id;
        }

        var now = 0;
        bool IsSpent(int id) => reads[id] is not { } places || places[^1] <= now;
        int NextRead(int id) => reads[id]![reads[id]!.BinarySearch(now) is var at && at < 0 ? ~at : at];
        void SetAside(int id)
        {
            var isFree = rowsByLastRead.TryPeek(out _, out var lastRead) && lastRead < now;
            var row = isFree ? rowsByLastRead.Dequeue() : rowsByLastRead.Count;
            rowsByLastRead.Enqueue(row, reads[id]![^1]);
            held.Remove(id);
            Parts[^1].Add(new Move(MoveKind.SetAside, id, new Address(row)));
        }

        for (; now < work.Count; now++)
        {
            if (now > 0 && now % LongestPart == 0)
            {
                while (held.Count > 0) SetAside(held[^1]);
                Parts.Add([]);
            }

            // A cell that is about to be overwritten must be held, if it is read later.
            var move = work[now];
            var overwritten = move.Kind == MoveKind.Store && loads.Remove(move.Cell, out var load) && !IsSpent(load) ? load : -1;
            var wanted = move.Kind == MoveKind.Hold ? move.Node : overwritten;
            if (wanted >= 0 && held.Count >= registers && !held.Exists(IsSpent))
            {
                var last = held[0];
                foreach (var id in held) last = NextRead(id) > NextRead(last) ? id : last;
                SetAside(last);
            }

            if (overwritten >= 0) Parts[^1].Add(new Move(MoveKind.Hold, overwritten));
            Parts[^1].Add(move);
            if (wanted >= 0) held.Add(wanted);
            held.RemoveAll(IsSpent);
        }
    }
}
