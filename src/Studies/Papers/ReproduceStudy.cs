using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Papers;

/// <summary>The options of <see cref="ReproduceStudy"/>.</summary>
public sealed record ReproduceOptions
{
    /// <summary>The papers to rerun.</summary>
    [Option("The papers to rerun: 2000, 2007, markov, 2013 or 2019. Default: all.")]
    public ImmutableArray<string> Paper { get; init; } = [];
}

/// <summary>Reruns the numerical examples of the five papers on Poisson simulation.</summary>
public sealed class ReproduceStudy : IStudy
{
    private static readonly Paper[] Papers =
    [
        new("2000", "Gustafsson 2000, Poisson simulation", [EarlyPapers.Method2000],
        [
            "Figures 3 and 5 each show one replication, with no seed.",
            "Example 3, the genetic model, gives no parameter values.",
            "The trial of three steps in section 2.7 gives no figures.",
        ]),
        new("2007", "Gustafsson and Sternad 2007, Bringing consistency to simulation of population models",
            [EarlyPapers.Consistency2007],
            ["The least and greatest values in Table 1 belong to its own sample."]),
        new("markov", "Gustafsson and Sternad, Poisson simulation against Markov simulation", [EarlyPapers.VersusMarkov],
        [
            "Examples 1 to 5 and 7, and the models of Figure 4, have symbols for their parameters.",
            "The execution times belong to its own computer.",
        ]),
        new("2013", "Gustafsson and Sternad 2013, When can a deterministic model reveal what will happen on average?",
            BiasPaper.Examples,
        [
            "Example 5 gives no parameter values.",
            "Row 2 of Table 3 starts with 1.5 infectious persons, which is no count.",
            "Figures 3 to 6 show single replications, with no seed.",
        ]),
        new("2019", "Sternad and Gustafsson 2019, slides on A guide to population modelling for simulation",
            [EarlyPapers.Guide2019],
            ["The grass and sheep model, the M/M/s queue and decay with added noise give no parameter values."]),
    ];

    /// <inheritdoc/>
    public string Name => "reproduce";

    /// <inheritdoc/>
    public string Description =>
        "Rerun the numerical examples of the five papers: their value, ours and the exact one, side by side.";

    ImmutableArray<string> IStudy.Examples => ["reproduce", "reproduce --paper 2007 -n 1e5 --out table.md"];

    bool IStudy.TakesModel => false;

    ImmutableArray<string> IStudy.Settings => ["replications", "seed", "sampler", "generator", "threads"];

    ImmutableArray<StudyOption> IStudy.Options => StudyOption.Of<ReproduceOptions>();

    /// <summary>Reruns the papers, with 10,000 replications unless the settings give another number.</summary>
    public ReproduceResult Run(RunSettings settings, ReproduceOptions options, StudyContext context) =>
        StudyResult.Stamp(this, null, settings, seeded =>
        {
            var (ledger, papers) = (new Ledger(seeded, context), Chosen(options));
            var parts = papers.SelectMany(paper => paper.Examples, (paper, example) => (paper.Name, example)).ToList();
            foreach (var (done, (name, example)) in parts.Index())
            {
                context.Reached((double)done / parts.Count);
                ledger.Paper = name;
                example(ledger);
            }

            return new ReproduceResult(
                [.. ledger.Findings], [.. papers.Select(paper => new PaperNote(paper.Name, paper.Title, paper.NotRerun))]);
        });

    Func<StudyContext, Report> IStudy.Bind(Model? model, RunSettings settings, OptionWords words)
    {
        var options = words.Read<ReproduceOptions>();
        Chosen(options);
        return context => Run(settings, options, context).ToReport();
    }

    private static Paper[] Chosen(ReproduceOptions options) =>
        options.Paper.Except(Papers.Select(paper => paper.Name)).FirstOrDefault() is { } unknown
            ? throw new ModelException(
            $"--paper: '{unknown}' is not one of {Say.List(Papers.Select(paper => paper.Name), "or")}.")
            : Array.FindAll(Papers, paper => options.Paper.IsEmpty || options.Paper.Contains(paper.Name));

    private sealed record Paper(string Name, string Title, ImmutableArray<Action<Ledger>> Examples,
        ImmutableArray<string> NotRerun);
}
