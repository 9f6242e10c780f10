using System.CommandLine;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.CommandLine;

/// <summary>
/// The options that make a <see cref="RunSettings"/>. A verb takes <see cref="All"/>, or those that make sense for it.
/// </summary>
internal sealed class RunOptions
{
    private const int MostThreads = 1024;

    public RunOptions() => Replications.Aliases.Add("--replications");

    public Option<long?> Replications { get; } = Values.One(
        "-n", "N", "How many replications, such as 500 or 1e6. Default: 10000, or 1 if nothing is random.",
        text => (long)Typed.Whole(text, 1, 1_000_000_000_000_000));

    public Option<ulong?> Seed { get; } = Values.One(
        "--seed", "N", "The seed. With none, one is chosen and reported.", text => (ulong)Typed.Whole(text, 0, ulong.MaxValue));

    public Option<Method?> Method { get; } = Values.Choice<Method>("--method", "M", "Overrides the model's 'by' clauses");

    public Option<double?> Dt { get; } = Values.One("--dt", "STEP",
        "The time step. Default: the model's, or one chosen from its rates.", Typed.Positive);

    public Option<double?> Until { get; } = Values.One("--until", "TIME", "The end time. Default: the model's.", Typed.Finite);

    public Option<string[]> Set { get; } =
        new("--set") { HelpName = "NAME=VALUE", Description = "A new value for a parameter or a start value. Repeatable." };

    public Option<double?> Every { get; } = Values.One("--every", "TIME",
        "Record series on a grid with this spacing, both ends included.", Typed.Positive);

    public Option<string[]> Record { get; } = Values.Many(
        "--record", "NAMES",
            "What to record, such as S,I. Default: the states. 'all' adds every parameter, formula and flow rate.");

    public Option<bool> Bands { get; } = new("--bands") { Description = "Give the series quantiles too." };

    public Option<Guard?> Guard { get; } = Values.Choice<Guard>("--guard", "G",
        "What keeps a sliced flow from overdrawing (the first is the default)");

    public Option<SsaAlgorithm?> Ssa { get; } = Values.Choice<SsaAlgorithm>("--ssa", "A",
        "The SSA's algorithm (the default follows the number of flows)");

    public Option<Integrator?> Integrator { get; } = Values.Choice<Integrator>("--integrator", "I", "How levels are integrated");

    public Option<double?> Rtol { get; } = Values.One("--rtol", "X", "The integrator's relative tolerance.", Typed.Positive);

    public Option<double?> Atol { get; } = Values.One("--atol", "X", "The integrator's absolute tolerance.", Typed.Positive);

    public Option<string[]> Continuous { get; } = Values.Many("--continuous", "NAMES",
        "Imported quantities that stay levels under a random method.");

    public Option<string> Sampler { get; } =
        new("--sampler") { HelpName = "NAME", Description = "The sampler of counts. Default: exact." };

    public Option<string> Generator { get; } =
        new("--generator") { HelpName = "NAME", Description = "The random generator. Default: xoroshiro128+." };

    public Option<int?> Threads { get; } = Values.One(
        "--threads", "N", "How many threads. It changes no result. Default: one for each core.", text =>
            (int)Typed.Whole(text, 1, MostThreads));

    public IEnumerable<Option> All =>
        [Replications, Seed, Method, Dt, Until, Set, Every, Record, Bands, Guard, Ssa, Integrator, Rtol, Atol, Continuous,
            Sampler, Generator, Threads];

    /// <summary>The settings. An option that was not given, or that the verb does not take, keeps its default.</summary>
    public RunSettings Read(ParseResult parsed)
    {
        var defaults = new RunSettings();
        var settings = new RunSettings
        {
            Replications = parsed.GetValue(Replications),
            Seed = parsed.GetValue(Seed),
            Method = parsed.GetValue(Method),
            Dt = parsed.GetValue(Dt),
            Until = parsed.GetValue(Until),
            Set = Assignments(parsed.GetValue(Set) ?? []),
            Every = parsed.GetValue(Every),
            Record = [.. parsed.GetValue(Record) ?? []],
            Bands = parsed.GetValue(Bands),
            Guard = parsed.GetValue(Guard) ?? defaults.Guard,
            Ssa = parsed.GetValue(Ssa),
            Integrator = parsed.GetValue(Integrator),
            RelativeTolerance = parsed.GetValue(Rtol),
            AbsoluteTolerance = parsed.GetValue(Atol),
            Continuous = [.. parsed.GetValue(Continuous) ?? []],
            Sampler = parsed.GetValue(Sampler) ?? defaults.Sampler,
            Generator = parsed.GetValue(Generator) ?? defaults.Generator,
            Threads = parsed.GetValue(Threads),
        };
        if (settings.Every is null && (settings.Bands || settings.Record.Length > 0))
            throw new ModelException(
                $"{(settings.Bands ? Bands.Name : Record.Name)} needs a grid of times. Add --every, such as --every 1.");
        return settings;
    }

    /// <summary>Reads the words of <c>--set</c>. The last value of a name counts.</summary>
    public static ImmutableSortedDictionary<string, double> Assignments(IEnumerable<string> words)
    {
        var values = new RunSettings().Set;
        foreach (var word in words)
        {
            try
            {
                foreach (var (name, value) in Typed.Assignments(word)) values = values.SetItem(name, value);
            }
            catch (FormatException mistake)
            {
                throw new ModelException($"--set {word}: {mistake.Message}");
            }
        }

        return values;
    }
}
