using PoissonPlatform.Kernel;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Studies.Inference;

namespace PoissonPlatform.Studies.Comparison;

/// <summary>
/// The options of <see cref="CompareStudy"/>. The run's settings hold for both sides, unless these change them for B.
/// </summary>
public sealed record CompareOptions
{
    /// <summary>B's model.</summary>
    [Option("The model of side B. Default: the same as A's.", Positional = true, Value = "OTHER")]
    public Model? Other { get; init; }

    /// <summary>B's own values.</summary>
    [Option("A value that only B has.", Value = "NAME=VALUE")]
    public ImmutableArray<NewValues> VsSet { get; init; } = [];

    /// <summary>B's method.</summary>
    [Option("B's method.", Value = "M")]
    public Method? VsMethod { get; init; }

    /// <summary>B's step.</summary>
    [Option("B's step.", Value = "STEP")]
    public double? VsDt { get; init; }

    /// <summary>B's guard.</summary>
    [Option("B's guard.", Value = "G")]
    public Guard? VsGuard { get; init; }

    /// <summary>The outputs to compare.</summary>
    [Option("The outputs to compare. Default: all that both sides have.", Value = "NAMES")]
    public ImmutableArray<string> Output { get; init; } = [];

    /// <summary>Whether B has random numbers of its own.</summary>
    [Option("Give B random numbers of its own, and not those of A.")]
    public bool Independent { get; init; }

    /// <summary>The chance of any false alarm.</summary>
    [Option("The chance of any false alarm, over all outputs.", Min = 1e-9, Max = 0.5)]
    public double Level { get; init; } = 0.05;
}

/// <summary>Compares two models, methods or scenarios, replication by replication.</summary>
public sealed class CompareStudy() : Study<CompareOptions, CompareResult>(
    "compare", "Do two models, methods or scenarios agree? Differences with intervals, a two-sample test and the p-p plot.")
{
    internal override ImmutableArray<string> Examples =>
    [
        "compare examples/sir.pos --vs-method ssa --out pp.svg",
        "compare examples/sir.pos --vs-set p=0.00025 --output size",
        "compare first.pos second.pos --method ssa",
    ];

    private protected override CompareResult Investigate(
        Model model, RunSettings settings, CompareOptions options, StudyContext context)
    {
        if (options is { Other: null, VsSet.IsEmpty: true, VsMethod: null, VsDt: null, VsGuard: null, Independent: false })
            throw new ModelException(
                "There is nothing to compare with. Name a second model, or give --vs-set, --vs-method or --vs-dt.");
        var (a, b) = Sides(model, settings, options);
        var (first, second) = (a.Prepare(context.Plugins), b.Prepare(context.Plugins));
        var shared = first.Shape.Outputs.Intersect(second.Shape.Outputs).ToImmutableArray();
        if (shared.IsEmpty) throw new ModelException("The two models have no output or state of the same name.");
        var names = ChosenOutputs.Among(shared, options.Output);
        var count = Math.Max(first.Settings.Replications!.Value, second.Settings.Replications!.Value);
        var isRandom = first.IsRandom || second.IsRandom;
        if (isRandom && count < 2) throw new ModelException("A comparison needs at least 2 replications.");

        // Streams of their own keep SSA flows in step, which is worth its cost only between like methods.
        var isCoupled = !options.Independent && first.Method == second.Method;
        Trial Sized(Trial side, Simulation planned) =>
            side with { Settings = side.Settings with { Replications = planned.IsRandom ? count : 1, Coupled = isCoupled } };
        var sides = context.Part(0, 0.9)
            .Run([Sized(a, first), Sized(b, second) with { First = options.Independent ? count : 0 }]);
        double[] Sample(int side, string name) =>
            sides[side].Rows![name] is var rows && rows.Length == count ? rows : [.. Enumerable.Repeat(rows[0], (int)count)];

        var differences = names.Select((name, i) =>
        {
            context.Reached(0.9 + 0.1 * i / names.Length);
            return Difference.Of(
                name, Sample(0, name), Sample(1, name), settings.Seed!.Value.GetHashCode(), context.Cancellation);
        }).ToList();
        var rejected =
            Holm.Rejects([.. differences.SelectMany(d => new[] { d.MeanPValue, d.DistributionPValue })], options.Level);
        return new CompareResult(Title(a, first, options, isB: false), Title(b, second, options, isB: true), count, options.Level)
        {
            CommonRandomNumbers = !options.Independent && first.IsRandom && second.IsRandom,
            Outputs = [.. differences.Select((d, i) => d with
            {
                MeansDiffer = isRandom ? rejected[2 * i] : d.A != d.B,
                DistributionsDiffer = isRandom ? rejected[2 * i] || rejected[2 * i + 1] : d.A != d.B,
            })],
            Warnings = [.. sides.SelectMany(side => side.Result.Warnings)],
        };
    }

    // With two models, a value is set wherever it has a meaning. One that has none anywhere is refused by A.
    private static (Trial A, Trial B) Sides(Model model, RunSettings settings, CompareOptions options)
    {
        var other = options.Other ?? model;
        static bool Has(Model side, string name) =>
            side.Declarations.Any(d => d.Name == name || d.Name.StartsWith(name + "[", StringComparison.Ordinal));
        ImmutableSortedDictionary<string, double> Meant(Model side, Model rest) =>
            settings.Set.RemoveRange(settings.Set.Keys.Where(name => !Has(side, name) && Has(rest, name)));

        var own = options.VsSet.SelectMany(set => set.Values).Select(value => KeyValuePair.Create(value.Name, value.Value));
        var second = settings with
        {
            Set = Meant(other, model).SetItems(own),
            Method = options.VsMethod ?? settings.Method,
            Dt = options.VsDt ?? settings.Dt,
            Guard = options.VsGuard ?? settings.Guard,
        };
        return (new(model, settings with { Set = Meant(model, other) }) { KeepsRows = true },
            new(other, second) { KeepsRows = true });
    }

    private static string Title(Trial side, Simulation planned, CompareOptions options, bool isB)
    {
        List<string> parts = [$"{side.Model.Name} by {planned.Method}"];
        if (options.VsDt is not null && planned.Settings.Dt is { } step) parts.Add($"dt = {Say.Number(step)}");
        if (options.VsGuard is not null) parts.Add($"guard {side.Settings.Guard.ToString().ToLowerInvariant()}");
        if (isB)
            parts.AddRange(
                options.VsSet.SelectMany(set => set.Values).Select(set => $"{set.Name} = {Say.Number(set.Value, 10)}"));
        return string.Join(", ", parts);
    }
}
