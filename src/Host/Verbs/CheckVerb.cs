using System.Text.Json;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Kernel;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Verbs;

/// <summary><c>poisson check</c>.</summary>
internal sealed class CheckVerb : OneShotVerb
{
    private readonly ModelArgument source = new();
    private readonly RunOptions options = new();

    public CheckVerb() : base("check", "Find the mistakes in a model and its settings, without running it.") =>
        Takes([source, .. options.All]);

    public override IEnumerable<string> Examples => ["check examples/sir.pos", "check examples/sir.pos --method markov --json"];

    protected override int Execute(Invocation invocation)
    {
        try
        {
            var settings = options.Read(invocation.Parsed);
            var model = source.Read(invocation);
            var (simulation, needsEnd) = ModelCheck.Prepare(model, settings, invocation.Lease.Plugins);
            var warnings = needsEnd
                ? simulation.Warnings.Add("The model has no end time, so a run needs --until.")
                : simulation.Warnings;
            var until = needsEnd ? null : simulation.Settings.Until;
            if (invocation.Json) Invocation.PrintJson(json => Describe(model, simulation, until, warnings, json));
            else Print(model, simulation, until);
            foreach (var warning in warnings) Messages.Warning(warning);
            return ExitCode.Done;
        }
        catch (ModelException mistakes) when (invocation.Json)
        {
            Invocation.PrintJson(json => Describe(mistakes, json));
            throw;
        }
    }

    private static (string Noun, int Count)[] Parts(Model model) =>
    [
        ("parameter", model.Parameters.Length), ("stock", model.States.Count(state => state.Kind == StateKind.Stock)),
        ("level", model.States.Count(state => state.Kind != StateKind.Stock)), ("formula", model.Formulas.Length),
            ("flow", model.Flows.Length),
        ("stage", model.Stages.Length), ("queue", model.Queues.Length), ("noise", model.Noises.Length),
            ("event", model.Events.Length),
        ("table", model.Tables.Length), ("output", model.Outputs.Length),
    ];

    private static void Print(Model model, Simulation simulation, double? until)
    {
        var page = Page.ForOutput();
        var parts = Parts(model).Where(part => part.Count > 0).Select(part => Say.Count(part.Count, part.Noun));
        var step = simulation.Settings.Dt is { } dt ? $", step {Say.Number(dt, 15)}" : "";
        var end = until is { } time && double.IsFinite(time) ? $", until {Say.Number(time, 15)}" : "";
        page.Line($"{model.Name} is valid: {string.Join(", ", parts)}.");
        page.Line($"It runs by {simulation.Method}{step}{end}{(simulation.IsRandom ? "" : ", and nothing in it is random")}.");
        page.Print();
    }

    private static void Describe(Model model, Simulation simulation, double? until, ImmutableArray<string> warnings,
        Utf8JsonWriter json)
    {
        json.WriteBoolean("valid", true);
        json.WriteString("model", model.Name);
        json.WriteString("method", simulation.Method);
        json.WriteBoolean("random", simulation.IsRandom);
        if (simulation.Settings.Dt is { } dt) json.WriteNumber("dt", dt);
        if (until is { } end && double.IsFinite(end)) json.WriteNumber("until", end);
        json.WriteStartObject("counts");
        foreach (var (noun, count) in Parts(model)) json.WriteNumber($"{noun}s", count);
        json.WriteEndObject();
        json.WriteArray("outputs", simulation.Shape.Outputs, json.WriteStringValue);
        json.WriteArray("warnings", warnings, json.WriteStringValue);
    }

    private static void Describe(ModelException mistakes, Utf8JsonWriter json)
    {
        json.WriteBoolean("valid", false);
        json.WriteObjects("problems", mistakes.Problems, problem =>
        {
            json.WriteString("cause", problem.Cause);
            if (problem.Place is not { } place) return;
            json.WriteString("file", place.File);
            json.WriteNumber("line", place.Line);
            json.WriteNumber("column", place.Column);
        });
    }
}
