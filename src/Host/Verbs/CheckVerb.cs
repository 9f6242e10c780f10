using System.Text.Json;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Kernel;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Studies.Steps;

namespace PoissonPlatform.Host.Verbs;

/// <summary><c>poisson check</c>.</summary>
internal sealed class CheckVerb : OneShotVerb
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private readonly ModelArgument source = new();
    private readonly RunOptions options = new();

    public CheckVerb() : base("check", "Find the mistakes in a model and its settings, and advise on the method.") =>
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
            var advice = needsEnd ? null : Advise(model, simulation, invocation.Lease.Plugins);
            if (invocation.Json) Invocation.PrintJson(json => Describe(model, simulation, until, warnings, advice, json));
            else Print(model, simulation, until, advice);
            foreach (var warning in warnings) Messages.Warning(warning);
            return ExitCode.Done;
        }
        catch (ModelException mistakes) when (invocation.Json)
        {
            Invocation.PrintJson(json => Describe(mistakes, json));
            throw;
        }
    }

    private static MethodAdvice? Advise(Model model, Simulation simulation, PluginSet plugins)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            return MethodAdviser.Advise(model, simulation, new(plugins) { Cancellation = patience.Token });
        }
        catch (OperationCanceledException)
        {
            return null;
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

    private static void Print(Model model, Simulation simulation, double? until, MethodAdvice? advice)
    {
        var page = Page.ForOutput();
        var parts = Parts(model).Where(part => part.Count > 0).Select(part => Say.Count(part.Count, part.Noun));
        var step = simulation.Settings.Dt is { } dt ? $", step {Say.Number(dt, 15)}" : "";
        var end = until is { } time && double.IsFinite(time) ? $", until {Say.Number(time, 15)}" : "";
        page.Line($"{model.Name} is valid: {string.Join(", ", parts)}.");
        page.Line($"It runs by {simulation.Method}{step}{end}{(simulation.IsRandom ? "" : ", and nothing in it is random")}.");
        ExecutionView.Of(simulation.Execution).WriteTo(page);
        foreach (var sentence in advice?.Sentences ?? []) page.Line(sentence);
        page.Print();
    }

    private static void Describe(Model model, Simulation simulation, double? until, ImmutableArray<string> warnings,
        MethodAdvice? advice, Utf8JsonWriter json)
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
        ExecutionView.Of(simulation.Execution).WriteTo(json);
        if (advice is null) return;
        json.WriteStartObject("advice");
        json.WriteString("method", advice.Method.ToString().ToLowerInvariant());
        if (advice.Method == Method.Poisson) json.WriteNumber("dt", advice.Advised.Dt);
        json.WriteNumber("events_per_slice", advice.Given.Events);
        if (double.IsFinite(advice.Given.Bias)) json.WriteNumber("bias", advice.Given.Bias);
        json.WriteString("text", string.Join(' ', advice.Sentences));
        json.WriteEndObject();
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
