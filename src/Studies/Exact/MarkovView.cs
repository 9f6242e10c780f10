using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Studies.Exact;

/// <summary>The model as the papers' Markov model.</summary>
/// <param name="States">How many states were listed.</param>
/// <param name="Transitions">How many rates between them are above 0.</param>
/// <param name="Complete">Whether those are all that can be reached.</param>
public sealed record MarkovView(int States, int Transitions, bool Complete)
{
    /// <summary>
    /// For a closed population of n in k compartments, C(n + k - 1, k - 1), whether they can be reached or not.
    /// </summary>
    public double? Situations { get; init; }

    /// <summary>The transition matrix, if the chain is small or that was asked for.</summary>
    public TransitionMatrix? Matrix { get; init; }
}

/// <summary>The probabilities of going from state to state in one step, by any number of events.</summary>
/// <param name="Step">The step.</param>
/// <param name="Names">The counts that make up a state.</param>
/// <param name="States">The states of the rows and columns.</param>
/// <param name="Probabilities">A row for each state to leave. It sums to less than 1 if it leads to states that are not
/// shown.</param>
/// <param name="Rates">The same part of the generator.</param>
public sealed record TransitionMatrix(
    double Step, ImmutableArray<string> Names, ImmutableArray<ImmutableArray<double>> States,
    ImmutableArray<ImmutableArray<double>> Probabilities, ImmutableArray<ImmutableArray<double>> Rates)
{
    /// <summary>
    /// The matrix among the first few states. With no step given, it takes a tenth of the shortest stay among them.
    /// </summary>
    internal static TransitionMatrix Of(StateSpace space, int size, StudyContext context)
    {
        var plan = space.Dynamics.Plan;
        var order = plan.Model.States.Select(state => state.Name).Index().ToDictionary(at => at.Item, at => at.Index);
        var slots = space.Slots.OrderBy(slot => order.GetValueOrDefault(plan.Scope.SlotNames[slot], int.MaxValue)).ToArray();
        ImmutableArray<double> Counts(int state)
        {
            space.Show(state);
            return [.. slots.Select(slot => space.Dynamics.Values[slot])];
        }

        var shown = Enumerable.Range(0, Math.Min(size, space.Count)).ToList();
        shown.ForEach(space.Expand);
        shown.Sort((a, b) => Counts(a).AsSpan().SequenceCompareTo(Counts(b).AsSpan()));
        var step = plan.Timeline.Step ?? (shown.Max(space.Exit) is > 0 and var exit ? RoundSteps.RoundDown(0.1 / exit) : 1);

        ImmutableArray<double> Row(int from)
        {
            var start = new Masses();
            start.Add(from, 1);
            var march = new Uniformisation(space, start, 1e-18, context with { Progress = null }, step);
            march.Advance(step, 0);
            return [.. shown.Select(to => march.Running[to] + march.Stopped.Mass[to])];
        }

        double Rate(int from, int to) => from == to
            ? 0 - space.Exit(from)
            : space.Targets(from).ToArray().Zip(space.Rates(from).ToArray()).Where(edge => edge.First == to)
            .Sum(edge => edge.Second);
        return new(
            step, [.. slots.Select(slot => Hidden.Shown(plan.Scope.SlotNames[slot]))], [.. shown.Select(Counts)],
            [.. shown.Select(Row)],
            [.. shown.Select(from => shown.Select(to => Rate(from, to)).ToImmutableArray())]);
    }

    internal ReportTable Table()
    {
        var labels = States.Select(state => string.Join(',', state.Select(count => Say.Number(count, 10)))).ToImmutableArray();
        return new($"The transition matrix for a step of {Say.Number(Step)}, between states ({string.Join(", ", Names)})",
        [
            new("from \\ to", labels),
            .. labels.Select((label, to) => new ReportColumn(label, [.. Probabilities.Select(row => Say.Number(row[to], 3))])),
        ]);
    }
}
