using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// The states found so far, with the sparse generator. A state is on the frontier until it is expanded, which finds its
/// transitions. Solvers expand only what they need, so an unbounded space is cut where it is unlikely.
/// </summary>
internal sealed class StateSpace
{
    /// <summary>
    /// The limit on states is lowered in proportion for a state of more counts, or more transitions, than this.
    /// </summary>
    private const long UsualWidth = 16;

    private readonly StateTable table;
    private readonly long mostStates;
    private readonly long mostTransitions;
    private readonly CancellationToken cancellation;
    private readonly Action<double> addTransition;
    private Node[] nodes = new Node[16];
    private int[] targets = new int[64];
    private double[] rates = new double[64];
    private int source;

    public StateSpace(Dynamics dynamics, int[] slots, int limit, CancellationToken cancellation)
    {
        (Dynamics, Slots, table, this.cancellation) = (dynamics, slots, new StateTable(slots), cancellation);
        mostTransitions = Math.Min(limit * UsualWidth, 1 << 29);
        mostStates = Math.Min(limit, mostTransitions / Math.Max(slots.Length, 1));
        addTransition = AddTransition;
    }

    public Dynamics Dynamics { get; }

    public int[] Slots { get; }

    public int Count => table.Count;

    public int Expanded { get; private set; }

    public int Transitions { get; private set; }

    public bool IsComplete => Expanded == Count;

    /// <summary>What a refusal says of the size, besides that it passes the limit.</summary>
    public string SizeNote { get; set; } = "";

    public bool IsExpanded(int state) => nodes[state].IsExpanded;

    /// <summary>Whether the stop condition holds in an expanded state.</summary>
    public bool IsStopped(int state) => nodes[state].IsStopped;

    /// <summary>The total rate of leaving an expanded state.</summary>
    public double Exit(int state) => nodes[state].Exit;

    public ReadOnlySpan<int> Targets(int state) => targets.AsSpan(nodes[state].First, nodes[state].Length);

    public ReadOnlySpan<double> Rates(int state) => rates.AsSpan(nodes[state].First, nodes[state].Length);

    /// <summary>Puts a state in the dynamics' values.</summary>
    public void Show(int state) => table.Read(state, Dynamics.Values);

    /// <summary>The number of the state that the dynamics' values hold.</summary>
    public int Add()
    {
        var state = table.Add(Dynamics.Values);
        if (Count > mostStates) throw TooLarge(Say.Count(mostStates, "state"));
        if (Count > nodes.Length) Array.Resize(ref nodes, 2 * nodes.Length);
        return state;
    }

    public void Expand(int state)
    {
        if (nodes[state].IsExpanded) return;
        if (++Expanded % 256 == 0) cancellation.ThrowIfCancellationRequested();
        Show(state);
        source = state;
        nodes[state] = new Node { First = Transitions, IsExpanded = true, IsStopped = Dynamics.IsStopped };
        if (!nodes[state].IsStopped) Dynamics.Successors(addTransition);
    }

    /// <summary>Expands states in the order found, until all are or this many are known.</summary>
    public void Explore(int most = int.MaxValue)
    {
        for (var state = 0; state < Count && Count < most; state++) Expand(state);
    }

    /// <summary>Expands about this many states, outwards from some on the frontier.</summary>
    public void Grow(IEnumerable<int> seeds, int more)
    {
        var pending = new Queue<int>(seeds);
        var enough = Expanded + Math.Max(more, pending.Count);
        while (Expanded < enough && pending.TryDequeue(out var state))
        {
            if (IsExpanded(state)) continue;
            Expand(state);
            foreach (var target in Targets(state)) pending.Enqueue(target);
        }
    }

    private void AddTransition(double rate)
    {
        var target = Add();
        if (target == source || rate == 0) return;
        if (Transitions >= mostTransitions) throw TooLarge(Say.Count(mostTransitions, "transition"));
        if (Transitions == targets.Length)
        {
            Array.Resize(ref targets, 2 * Transitions);
            Array.Resize(ref rates, 2 * Transitions);
        }

        (targets[Transitions], rates[Transitions]) = (target, rate);
        Transitions++;
        nodes[source].Length++;
        nodes[source].Exit += rate;
    }

    private ModelException TooLarge(string limit) => new(
        $"The state space is past the limit: it has more than {limit}.{SizeNote} --max-states raises the limit, and --output "
        + "drops what only the other outputs need. Or simulate the model with 'run'.");

    private record struct Node(double Exit, int First, int Length, bool IsExpanded, bool IsStopped);
}
