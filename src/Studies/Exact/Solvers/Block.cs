namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// The generator among some states that the chain leaves sooner or later, in an order that keeps neighbours near each other.
/// Its solvers find the time spent in each from what flows in: <c>time * (exit - rates) = inflow</c>.
/// </summary>
internal sealed class Block
{
    /// <param name="space">The chain.</param>
    /// <param name="states">The block's states.</param>
    /// <param name="reflects">Whether transitions to the frontier are left out, and not counted as leaving.</param>
    public Block(StateSpace space, int[] states, bool reflects)
    {
        States = NeighboursTogether(space, states);
        var places = Places(States);
        var (targets, rates) = (new List<int>(), new List<double>());
        (First, Leaving) = (new int[States.Length + 1], new double[States.Length]);
        for (var i = 0; i < States.Length; i++)
        {
            var to = space.Targets(States[i]);
            for (var e = 0; e < to.Length; e++)
            {
                var rate = space.Rates(States[i])[e];
                if (places.TryGetValue(to[e], out var j))
                {
                    targets.Add(j);
                    rates.Add(rate);
                    Bandwidth = Math.Max(Bandwidth, Math.Abs(j - i));
                }
                else if (!reflects || space.IsExpanded(to[e]))
                {
                    Leaving[i] += rate;
                }
            }

            First[i + 1] = targets.Count;
        }

        (Targets, Rates) = ([.. targets], [.. rates]);
    }

    public int[] States { get; }

    /// <summary>Where each row's transitions within the block begin, and after the last, where they end.</summary>
    public int[] First { get; }

    public int[] Targets { get; }

    public double[] Rates { get; }

    /// <summary>The rate of leaving the block from each of its states.</summary>
    public double[] Leaving { get; }

    public int Bandwidth { get; }

    /// <summary>Elimination where its band is small enough, and iteration otherwise.</summary>
    public IBlockSolver Solver(CancellationToken cancellation) =>
        Elimination.Suits(this) ? new Elimination(this, cancellation) : new Iteration(this, cancellation);

    private static Dictionary<int, int> Places(int[] states) => states.Index().ToDictionary(at => at.Item, at => at.Index);

    // Cuthill and McKee's order: breadth first, from a state that an earlier such search found to be far out.
    private static int[] NeighboursTogether(StateSpace space, int[] states)
    {
        var places = Places(states);
        var neighbours = Array.ConvertAll(states, _ => new List<int>());
        for (var i = 0; i < states.Length; i++)
        {
            foreach (var target in space.Targets(states[i]))
            {
                if (!places.TryGetValue(target, out var j)) continue;
                neighbours[i].Add(j);
                neighbours[j].Add(i);
            }
        }

        return [.. BreadthFirst(neighbours, BreadthFirst(neighbours, 0)[^1]).Select(i => states[i])];
    }

    private static List<int> BreadthFirst(List<int>[] neighbours, int first)
    {
        var (order, seen, done) = (new List<int>(neighbours.Length), new bool[neighbours.Length], 0);
        void Visit(int i)
        {
            if (!seen[i]) order.Add(i);
            seen[i] = true;
        }

        foreach (var root in Enumerable.Range(0, neighbours.Length).Prepend(first))
        {
            for (Visit(root); done < order.Count; done++)
            {
                foreach (var neighbour in neighbours[order[done]]) Visit(neighbour);
            }
        }

        return order;
    }
}

/// <summary>Solves the equations of one <see cref="Block"/>.</summary>
internal interface IBlockSolver
{
    /// <summary>
    /// Replaces the inflow to each state by the time spent in it, and gives the inflow that is not accounted for.
    /// </summary>
    double Solve(double[] inflow);
}
