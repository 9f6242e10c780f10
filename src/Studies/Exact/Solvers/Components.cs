namespace PoissonPlatform.Studies.Exact;

/// <summary>The strongly connected components of a chain, so that probability flows only from earlier to later ones.</summary>
internal sealed class Components
{
    private readonly int[] members;
    private readonly List<int> ends = [0];

    // Tarjan's algorithm, with its own stack because paths run to millions of states. It finds the last component first.
    public Components(StateSpace space)
    {
        var n = space.Count;
        members = new int[n];
        var (found, low, edge, open, path) = (new int[n], new int[n], new int[n], new Stack<int>(), new Stack<int>());
        var seen = 0;
        void Enter(int state)
        {
            found[state] = low[state] = ++seen;
            open.Push(state);
            path.Push(state);
        }

        for (var root = 0; root < n; root++)
        {
            if (found[root] == 0) Enter(root);
            while (path.TryPeek(out var state))
            {
                var targets = space.Targets(state);
                if (edge[state] == targets.Length)
                {
                    if (low[path.Pop()] == found[state]) Close(state, open, low);
                    continue;
                }

                // An edge to a new state is looked at again on the way back.
                var target = targets[edge[state]];
                if (found[target] == 0) Enter(target);
                else (low[state], edge[state]) = (Math.Min(low[state], low[target]), edge[state] + 1);
            }
        }
    }

    public int Count => ends.Count - 1;

    public bool IsAcyclic => Count == members.Length;

    public ReadOnlySpan<int> this[int component] => members.AsSpan(ends[Count - 1 - component]..ends[Count - component]);

    private void Close(int root, Stack<int> open, int[] low)
    {
        var (end, state) = (ends[^1], -1);
        while (state != root)
        {
            members[end++] = state = open.Pop();
            low[state] = int.MaxValue;
        }

        ends.Add(end);
    }
}
