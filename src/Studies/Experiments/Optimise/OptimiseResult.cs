using PoissonPlatform.Charts;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Experiments;

/// <summary>Which way is better.</summary>
public enum Direction
{
    /// <summary>Lower.</summary>
    Minimise,

    /// <summary>Higher.</summary>
    Maximise,
}

/// <summary>How a rival did against the winner on fresh replications.</summary>
public enum Standing
{
    /// <summary>Clearly worse.</summary>
    Worse,

    /// <summary>It cannot be told from the winner.</summary>
    Tied,

    /// <summary>Clearly better.</summary>
    Better,
}

/// <summary>A point against which the winner was tested.</summary>
/// <param name="Role">Why it was chosen.</param>
/// <param name="Set">Its values.</param>
/// <param name="Fresh">Its mean on the fresh replications.</param>
/// <param name="Difference">That mean less the winner's.</param>
/// <param name="Standing">The verdict, at 5% over all the rivals.</param>
public sealed record Rival(
    string Role, ImmutableSortedDictionary<string, double> Set, MeanEstimate Fresh, MeanEstimate Difference, Standing Standing);

/// <summary>The result of <c>optimise</c>.</summary>
/// <param name="Output">The output.</param>
/// <param name="Goal">Which way is better.</param>
/// <param name="Best">The winner.</param>
/// <param name="Fresh">Its mean on fresh replications, which the choice has not biased.</param>
public sealed record OptimiseResult(
    string Output, Direction Goal, ImmutableSortedDictionary<string, double> Best, MeanEstimate Fresh) : StudyResult
{
    /// <summary>The method.</summary>
    public string Method { get; init; } = "";

    /// <summary>The winner's mean in the search, which flatters it.</summary>
    public double SearchMean { get; init; }

    /// <summary>The points that were tried.</summary>
    public int Points { get; init; }

    /// <summary>The replications at each.</summary>
    public long Replications { get; init; }

    /// <summary>The fresh replications of the winner and of each rival.</summary>
    public long FreshReplications { get; init; }

    /// <summary>Whether the search came to rest within its budget.</summary>
    public bool Converged { get; init; }

    /// <summary>Whether no rival was clearly better.</summary>
    public bool Confirmed => Rivals.All(rival => rival.Standing != Standing.Better);

    /// <summary>The rivals.</summary>
    public ImmutableArray<Rival> Rivals { get; init; } = [];

    internal ImmutableArray<Factor> Factors { get; init; } = [];

    internal ImmutableArray<Visit> Visits { get; init; } = [];

    private protected override IEnumerable<string> Answer()
    {
        yield return $"The {(Goal == Direction.Minimise ? "lowest" : "highest")} mean of {Output} that was found "
            + $"is {Fresh.Words}, "
            + $"with {Where(Best)}. "
            + $"The search tried {Say.Count(Points, "point")}, with {Say.Count(Replications, "replication")} at each, by {Method}"
            + (Converged ? "." : ", and did not converge.");
        if (Replications > 1)
            yield return $"That mean is from {Say.Count(FreshReplications)} fresh replications; the search itself saw "
                + $"{Say.Number(SearchMean)}. {Verdict()}";
        else if (!Confirmed) yield return Verdict();
        if (Factors.Where(f => Best[f.Name] == f.Low || Best[f.Name] == f.High).Select(f => f.Name).ToList() is [_, ..] bounded)
            yield return $"It lies on a bound of {Say.List(bounded)}, so a wider range may hold a better point.";
    }

    private protected override IEnumerable<ReportTable> Tables() =>
    [
        ReportTable.Of<Rival>(
            Replications > 1 ? "On fresh replications" : "", [new("winner", Best, Fresh, null!, default), .. Rivals],
        [
            ("point", rival => rival.Role),
            .. Factors.Select(f => (f.Name, (Func<Rival, string>)(rival => Say.Number(rival.Set[f.Name], 6)))),
            (Output, rival => rival.Fresh.Cell),
            ("less the winner", rival => rival.Difference?.Cell ?? ""),
            ("verdict", rival => rival.Difference is null ? "" : rival.Standing.ToString().ToLowerInvariant()),
        ]),
    ];

    private protected override Chart Plot() => new($"Optimum of {Output} in {Model}",
    [
        .. Factors.Select((f, i) =>
            new Panel(f.Name, new(f.Name) { Logarithmic = f.Logarithmic, Whole = f.Whole }, new($"mean of {Output}"),
        [
            new Points([.. Visits.Select(visit => new Point(visit.Values[i], visit.Mean))]) { Label = "tried", Faint = true },
            new ReferenceLine(Best[f.Name], Vertical: true) { Colour = 1 },
            new Points([new(Best[f.Name], Fresh.Mean, Fresh.Whisker)]) { Label = "winner", Colour = 1 },
        ])),
    ])
    { Caption = Replications > 1 ? "The winner's mean and 95% interval are from fresh replications." : "" };

    private string Where(ImmutableSortedDictionary<string, double> set) =>
        Factor.Describe(Factors, Factors.Select(factor => set[factor.Name]));

    private string Verdict()
    {
        if (Rivals.FirstOrDefault(rival => rival.Standing == Standing.Better) is { } better)
            return $"The winner is not confirmed: with {Where(better.Set)} the mean differs by {better.Difference.Words}. Raise "
                + "-n or --points.";
        var tied = Rivals.Where(rival => rival.Standing == Standing.Tied).Select(rival => $"({Where(rival.Set)})").ToList();
        return tied.Count == 0 ? $"The winner is confirmed: it beats each of {Say.Count(Rivals.Length, "rival")} on them."
            : $"No rival beats the winner on them, but it cannot be told from {Say.List(tied, "or", 4)}.";
    }
}
