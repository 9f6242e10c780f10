using System.ComponentModel;
using PoissonPlatform.Kernel;
using PoissonPlatform.Kernel.Checking;

namespace PoissonPlatform.Host.Http.Workbench;

/// <summary>What an editor or a form needs to know of a valid model.</summary>
internal sealed record Outline(
    string Description,
    string Method,
    bool IsRandom,
    [property: Description("Whether a run must be given until.")] bool NeedsEnd,
    [property: Description("What set can change: the parameters, then the start values. At most 200.")] List<Setting> Settings,
    [property: Description("The model's names (at most 2000), then the functions and distributions.")] List<Word> Names,
    ImmutableArray<string> Warnings)
{
    private const int MostSettings = 200, MostNames = 2000;

    public double? Dt { get; init; }

    public double? Until { get; init; }

    public static Outline Of(Model model, Simulation simulation, bool needsEnd, PluginSet plugins)
    {
        List<Word> names =
        [
            .. model.Declarations.Concat(model.Outputs).Take(MostNames)
                .Select(part => new Word(part.Name, Wording.Keyword(part))),
            .. Signature.All.Where(function => !function.IsOperator).Select(function => new Word(function.Name, "function")),
            .. plugins.All<IDistribution>().Select(distribution => new Word(distribution.Name, "distribution")),
        ];
        return new(
            model.Description, simulation.Method, simulation.IsRandom, needsEnd, Settable(model, plugins),
                names, simulation.Warnings)
        {
            Dt = Finite(simulation.Settings.Dt),
            Until = needsEnd ? null : Finite(simulation.Settings.Until),
        };
    }

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static List<Setting> Settable(Model model, PluginSet plugins)
    {
        List<State> starts =
            [.. model.States, .. model.Stages.Select(stage => new State(stage.Name, StateKind.Stock, stage.Start))];
        var stocks = starts.FindAll(state => state.Kind == StateKind.Stock);
        var counts = stocks.Select(stock => stock.Start).Concat(model.Queues.Select(queue => queue.Servers)).OfType<Reference>()
            .Select(read => read.Name).Concat(stocks.Select(stock => stock.Name)).ToHashSet();
        var parts = model.Parameters.Where(p => p.FixedBecause is null).Select(p => (p.Name, p.Value, IsStart: false))
            .Concat(starts.Select(state => (state.Name, Value: state.Start, IsStart: true))).Take(MostSettings).ToList();
        var values = Values([.. parts.Select(part => part.Value)], model with { States = [.. starts] }, plugins);
        return
        [
            .. parts.Select((part, i) => new Setting(part.Name, part.IsStart, counts.Contains(part.Name))
            {
                Value = Finite(values[i]),
                Formula = part.Value is Number ? null : part.Value.ToString(),
            }),
        ];
    }

    // The kernel is the one evaluator: the values become outputs of a model in which nothing moves.
    private static double?[] Values(Expr[] formulas, Model model, PluginSet plugins)
    {
        var literals = Array.ConvertAll(formulas, formula => (formula as Number)?.Value);
        if (Array.TrueForAll(literals, value => value is not null)) return literals;
        var still = new Model(model.Name)
        {
            Parameters = model.Parameters,
            States = model.States,
            Tables = model.Tables,
            Outputs = [.. formulas.Select((formula, i) => new Output($"value {i}", formula))],
            Time = new() { End = 1, Step = 1 },
        };
        try
        {
            var outputs = Simulation.Prepare(still, new() { Seed = 1, Replications = 64, Threads = 1 }, plugins).Run().Outputs;
            return [.. literals.Select((literal, i) => literal ?? outputs[i].Mean)];
        }
        catch (Exception fault) when (fault is ModelException or SimulationException)
        {
            return literals;
        }
    }
}

internal sealed record Setting(string Name, bool IsStart, bool IsWhole)
{
    [Description("Its value in the model or, if that is drawn, a typical one.")]
    public double? Value { get; init; }

    [Description("How the model gives it, unless as a plain number.")]
    public string? Formula { get; init; }
}

internal sealed record Word(string Name, string Kind);
