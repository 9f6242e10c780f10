namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// Where a chain ends up, on the states expanded so far. Probability is passed on from component to component, so a chain
/// with no cycle takes one sweep. It comes to rest in absorbing states, in closed classes, or on the frontier.
/// </summary>
internal sealed class Limit
{
    private readonly StateSpace space;
    private readonly CancellationToken cancellation;
    private readonly Components components;
    private readonly Dictionary<int, (Block Block, IBlockSolver Solver)> cycles = [];
    private readonly List<int[]> closed = [];
    private readonly bool[] isPassing;
    private readonly double[] arrivals;

    /// <param name="space">The chain.</param>
    /// <param name="start">The distribution to begin with.</param>
    /// <param name="reflects">Whether a class that leads only to the frontier counts as closed.</param>
    /// <param name="cancellation">Stops it.</param>
    public Limit(StateSpace space, Masses start, bool reflects, CancellationToken cancellation)
    {
        (this.space, this.cancellation, components, isPassing) =
            (space, cancellation, new Components(space), new bool[space.Count]);
        for (var c = 0; c < components.Count; c++)
        {
            if (components[c] is [var only]) isPassing[only] = space.Exit(only) > 0;
            else Classify(c, reflects);
        }

        arrivals = Dense(start);
        Residual = Pass(arrivals);
        for (var state = 0; state < space.Count; state++)
        {
            if (!space.IsExpanded(state)) Frontier.Add(state, arrivals[state]);
        }

        closed.ForEach(Settle);
    }

    /// <summary>
    /// The probability of reaching each state on the frontier, or from a closed class, the share of jumps to it.
    /// </summary>
    public Masses Frontier { get; } = new();

    public List<(int[] States, double[] Mass)> Classes { get; } = [];

    /// <summary>The probability that iteration has not accounted for.</summary>
    public double Residual { get; }

    /// <summary>
    /// Chernoff's bound on the probability of not being absorbed after a time, from the moment generating function of the
    /// time to absorption. It is 1 if the chain has cycles.
    /// </summary>
    public double ChanceOfOutlasting(Masses start, double time)
    {
        var best = 1.0;
        if (!components.IsAcyclic || time <= 0) return best;
        var slowest = Enumerable.Range(0, space.Count).Where(s => isPassing[s]).Select(space.Exit).DefaultIfEmpty(1e300).Min();
        foreach (var exponent in (double[])[40, 80, 400])
        {
            var (tilt, tilted) = (Math.Min(exponent / time, 0.95 * slowest), Dense(start));
            Pass(tilted, tilt);
            var bound = tilted.Where((_, state) => !isPassing[state]).Sum() * Math.Exp(-tilt * time);
            if (bound < best) best = bound;
            if (best < 1e-14) break;
        }

        return best;
    }

    /// <summary>
    /// The probability of each absorbing state, with the joint moments of the time: the kth is k! times what arrives there
    /// when the times spent in each state are passed on k more times.
    /// </summary>
    public IEnumerable<(int State, double Mass, double First, double Second)> Absorbed()
    {
        double[] Again(double[] times)
        {
            double[] passed = [.. times.Select((time, state) => isPassing[state] ? time : 0)];
            Pass(passed);
            return passed;
        }

        var first = Again(arrivals);
        var second = Again(first);
        return from state in Enumerable.Range(0, space.Count)
               where space.IsExpanded(state) && space.Exit(state) == 0 && arrivals[state] > 0
               select (state, arrivals[state], first[state], 2 * second[state]);
    }

    private double[] Dense(Masses masses)
    {
        var dense = new double[space.Count];
        foreach (var state in masses.States) dense[state] = masses[state];
        return dense;
    }

    private void Classify(int component, bool reflects)
    {
        var members = components[component].ToArray();
        var inside = members.ToHashSet();
        if (members.All(state =>
            space.Targets(state).ToArray().All(to => inside.Contains(to) || (reflects && !space.IsExpanded(to)))))
        {
            closed.Add(members);
            return;
        }

        var block = new Block(space, members, reflects: false);
        cycles[component] = (block, block.Solver(cancellation));
        foreach (var state in members) isPassing[state] = true;
    }

    /// <summary>Turns inflows into the time spent in each passing state, and into what arrives at each other state.</summary>
    private double Pass(double[] flow, double tilt = 0)
    {
        double residual = 0;
        cancellation.ThrowIfCancellationRequested();
        for (var c = 0; c < components.Count; c++)
        {
            var members = components[c];
            if (!isPassing[members[0]]) continue;
            if (members.Length == 1)
            {
                Send(members[0], flow[members[0]] /= space.Exit(members[0]) - tilt, flow);
                continue;
            }

            var (block, solver) = cycles[c];
            var time = Array.ConvertAll(block.States, state => flow[state]);
            residual += solver.Solve(time);
            if (!double.IsFinite(time.Sum())) throw MarkovForm.Refusal("its time to absorption is longer than a number can hold");
            for (var i = 0; i < time.Length; i++) Send(block.States[i], time[i], flow);
            for (var i = 0; i < time.Length; i++) flow[block.States[i]] = time[i];
        }

        return residual;
    }

    private void Send(int state, double time, double[] flow)
    {
        var targets = space.Targets(state);
        var rates = space.Rates(state);
        for (var e = 0; e < targets.Length; e++) flow[targets[e]] += time * rates[e];
    }

    private void Settle(int[] members)
    {
        var weight = members.Sum(state => arrivals[state]);
        if (weight == 0) return;
        var (states, shares) = Stationary.Of(space, members, cancellation);
        Classes.Add((states, [.. shares.Select(share => weight * share)]));

        var jumps = states.Select((state, i) => shares[i] * space.Exit(state)).Sum();
        for (var i = 0; i < states.Length; i++)
        {
            var targets = space.Targets(states[i]);
            for (var e = 0; e < targets.Length; e++)
            {
                if (!space.IsExpanded(targets[e]))
                    Frontier.Add(targets[e], weight * shares[i] * space.Rates(states[i])[e] / jumps);
            }
        }
    }
}
