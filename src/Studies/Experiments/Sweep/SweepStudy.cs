using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Experiments;

/// <summary>How the points of a sweep are laid out.</summary>
public enum SweepDesign
{
    /// <summary>Every combination of the factors' values.</summary>
    Grid,

    /// <summary>Random points, one in each equal part of every range.</summary>
    LatinHypercube,
}

/// <summary>The options of <c>sweep</c>.</summary>
public sealed record SweepOptions : ExperimentOptions
{
    /// <summary>The factors.</summary>
    [Option("A parameter or start value to vary: p=1,2,5 or p=LOW:HIGH, which may end in :COUNT, :log and :whole.",
        Value = "NAME=VALUES", Required = true)]
    public ImmutableArray<Factor> Vary { get; init; } = [];

    /// <summary>The layout.</summary>
    [Option("How the points are laid out.")]
    public SweepDesign Design { get; init; }

    /// <summary>The number of points.</summary>
    [Option("The values in each range of a grid (default 5), or the points of a Latin hypercube (default 20 a factor).",
        Min = 2, Max = Experiment.MostPoints)]
    public int? Points { get; init; }
}

/// <summary>Runs a model over a design, and compares each point with the first.</summary>
public sealed class SweepStudy() : Study<SweepOptions, SweepResult>(
    "sweep", "See how the outputs change over a range of parameters.")
{
    private const int Replications = 1000;
    private const int MostProbes = 64;
    private const long MostMeans = 2_000_000;

    internal override ImmutableArray<string> Examples =>
    [
        "sweep sir --vary p=0.0001:0.0005:9 --out sweep.svg",
        "sweep screening --vary sensitivity=0.75,0.8 --antithetic",
        "sweep screening --vary D=6:18 --vary incidence=10:20 --design latin-hypercube --points 50",
    ];

    private protected override SweepResult Investigate(
        Model model, RunSettings settings, SweepOptions options, StudyContext context)
    {
        var factors = Factor.Checked(options.Vary, model, settings, "--vary");
        var design = options.Design == SweepDesign.Grid
            ? Grid(factors, options.Points ?? 5)
            : Hypercube(factors, options.Points ?? 20 * factors.Length,
                new(settings, context.Plugins, StudyRandom.Purpose.Design));
        var probes = design.Where((_, i) => i % (design.Length / MostProbes + 1) == 0).Append(design[^1]);
        var experiment = new Experiment(model, settings, factors, probes, options, context, Replications);
        if ((long)design.Length * experiment.Outputs.Length > MostMeans)
            throw new ModelException(
                $"Points times outputs pass the limit of {Say.Count(MostMeans)} means. Choose some with --output.");

        var savings = experiment.Outputs.Select(_ => new Savings(options)).ToArray();
        var points = ImmutableArray.CreateBuilder<SweepPoint>();
        Sample[]? first = null;
        foreach (var (values, samples) in design.Zip(
            experiment.Run([.. design.Select(values => new DesignPoint(values))], context)))
        {
            SweepMean Read(string name, int o)
            {
                savings[o].Add(samples[o]);
                if (first is not null) savings[o].AddDifference(samples[o], first[o]);
                return new(name, samples[o].Mean, samples[o].Estimate.Ci95,
                    first is null ? null : samples[o].Minus(first[o]).Estimate);
            }

            var set = Factor.Set(new(), factors, values).Set;
            points.Add(new(set, [.. experiment.Outputs.Select(Read)]));
            first ??= samples;
        }

        ImmutableArray<SweptOutput> outputs =
            [.. experiment.Outputs.Zip(savings, (name, saving) => new SweptOutput(name, saving.Saved))];
        return new(options.Design, experiment.Method, experiment.Replications, outputs, points.ToImmutable())
        {
            Factors = factors,
            Warnings = experiment.Warnings,
        };
    }

    private static double[][] Grid(ImmutableArray<Factor> factors, int count)
    {
        Factor.RequireRanges(factors.Where(factor => factor.Levels.IsEmpty), "--vary", "a sweep needs values or a range");
        var levels = factors.Select(factor => factor.Levels.IsEmpty ? factor.Spaced(count) : factor.Levels).ToList();
        Experiment.RequireFewerPoints(levels.Aggregate(1.0, (size, own) => size * own.Length), "Try --design latin-hypercube.");
        return levels.Aggregate((double[][])[[]], (points, own) =>
            [.. from level in own from point in points select (double[])[.. point, level]]);
    }

    private static double[][] Hypercube(ImmutableArray<Factor> factors, int count, StudyRandom random)
    {
        Factor.RequireRanges(factors.Where(factor => factor.Levels.IsEmpty), "--vary", "a sweep needs values or a range");
        static double Value(Factor factor, double share) =>
            factor.Levels.IsEmpty ? factor.At(share)
                : factor.Levels[Math.Min((int)(share * factor.Levels.Length), factor.Levels.Length - 1)];
        return [.. random.LatinHypercube(count, factors.Length).Select(shares => factors.Zip(shares, Value).ToArray())];
    }
}
