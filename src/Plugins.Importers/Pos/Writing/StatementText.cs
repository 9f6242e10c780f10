namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>The statements of a model, in paragraphs of one kind each.</summary>
internal sealed class StatementText(Model model)
{
    private const int WidestAligned = 60;
    private const int PointsOnALine = 6;

    private readonly NameText names = new(model);

    public IEnumerable<IEnumerable<string>> Paragraphs() =>
    [
        TextFile.Lines(model.Description.Replace("\0", "")).Select(line => $"# {line}".TrimEnd()),
        About(),
        names.Dims,
        model.Parameters.Select(p => $"param {Name(p)} = {Text(p.Value)}{Quoted("fixed", p.FixedBecause)}"),
        model.Tables.Select(Table),
        [
            .. model.States.Select(state => $"{Word(state.Kind)} {Name(state)} = {Text(state.Start)}"),
            .. model.Stages.Select(Stage),
            .. model.Queues.Select(Queue),
        ],
        model.Noises.Select(n =>
            $"noise {Name(n)} = {Text(n.Value)} every {Text(n.Interval)}{Clause("correlation", n.Correlation)}"),
        model.Formulas.Select(formula => $"let {Name(formula)} = {Text(formula.Value)}"),
        Flows(),
        model.Events.Select(Event),
        [.. Run(), .. model.Outputs.Select(output => $"output {Name(output)} = {Text(output.Value)}")],
    ];

    private static string Word<T>(T choice) where T : struct, Enum => choice.ToString().ToLowerInvariant();

    private static string Quoted(string word, string? text) => text is null ? "" : $" {word} {NameText.Quote(text)}";

    private static string Flag(string word, bool set) => set ? " " + word : "";

    private static string Point(params double[] numbers) => $"({string.Join(", ", numbers.Select(ExprText.Write))})";

    private string Name(Declaration declaration) => names.Spell(declaration.Name);

    // Around a lone name, min and max would read as running over the array of that name.
    private string Text(Expr expr) => ExprText.Write(
        expr.Rewrite(node => node is Call { Function: Function.Min or Function.Max, Arguments: [Reference only] } ? only : node),
            names.Spell);

    private string Clause(string word, Expr? value) => value is null ? "" : $" {word} {Text(value)}";

    private string Clause(string word, string? name) => name is null ? "" : $" {word} {names.Spell(name)}";

    private IEnumerable<string> About()
    {
        yield return "model " + NameText.Quote(model.Name);
        if (model.Source.Length > 0) yield return "source " + NameText.Quote(model.Source);
        foreach (var warning in model.Warnings) yield return "warning " + NameText.Quote(warning);
    }

    private IEnumerable<string> Run()
    {
        var time = model.Time;
        if (time is not { End: null, Step: null })
            yield return $"time {Text(time.Start)}{Clause("to", time.End)}{Clause("step", time.Step)}";
        else if (time.Start is not Number { Value: 0 }) yield return "time from " + Text(time.Start);
        if (model.Method is { } method) yield return "method " + Word(method);
        if (model.Integrator is { } integrator) yield return "integrator " + Word(integrator);
        if (model.StopWhen is { } condition) yield return "stop when " + Text(condition);
    }

    private string Table(Table table)
    {
        var points = table.Values.Select((value, i) => table.Y.IsEmpty
            ? Point(table.X[i], value)
            : Point(table.X[i / table.Y.Length], table.Y[i % table.Y.Length], value));
        var lines = points.Chunk(PointsOnALine).Select(line => string.Join(", ", line));
        return $"table {Name(table)} = {string.Join(",\n    ", lines)}{Flag("steps", table.Steps)}";
    }

    private string Stage(Stage stage) => $"stage {Name(stage)} = {Text(stage.Start)} for {Text(stage.Sojourn)}"
        + Clause("->", stage.Target) + (stage.Realisation is { } realisation ? " by " + names.Word(realisation) : "");

    private string Queue(ServiceQueue queue) => $"queue {Name(queue)} servers {Text(queue.Servers)} service {Text(queue.Service)}"
        + Clause("->", queue.Target) + Clause("capacity", queue.Capacity) + Clause("else", queue.Overflow)
        + Clause("patience", queue.Patience) + Clause("else", queue.Impatient);

    private IEnumerable<string> Flows()
    {
        List<string> heads = [.. model.Flows.Select(flow => $"flow {Name(flow)}:")];
        List<string> arrows = [.. model.Flows.Select(flow => $"{Side(flow.Sources)} -> {Side(flow.Targets)}".Trim())];
        static int Width(List<string> column) =>
            column.Select(text => text.Length).Where(n => n <= WidestAligned).DefaultIfEmpty().Max();

        int headWidth = Width(heads), arrowWidth = Width(arrows);
        return model.Flows.Select((flow, i) =>
            $"{heads[i].PadRight(headWidth)} {arrows[i].PadRight(arrowWidth)} @ {Text(flow.Rate)}"
            + (flow.Timing is { } timing ? " by " + Word(timing) : "") + Clause("priority", flow.Priority)
            + Clause("with", flow.Coupling?.Flow) + Clause("correlation", flow.Coupling?.Correlation)
            + Quoted("not_random", flow.NotRandomBecause));
    }

    private string Side(ImmutableArray<Term> terms) => string.Join(" + ", terms.Select(term => term.Amount switch
    {
        Number { Value: 1 } => "",
        Number { Value: >= 0 } or Reference or Draw => Text(term.Amount) + " ",
        _ => $"({Text(term.Amount)}) ",
    } + names.Spell(term.State)));

    private string Event(ModelEvent e) => (e.Name is null ? "" : $"event {names.Word(e.Name)} ") + Trigger(e.Trigger)
        + Clause("after", e.Delay) + Clause("precedence", e.Precedence)
        + Flag("cancellable", !e.Persistent) + Flag("values_from_trigger", e.ValuesFromTrigger)
        + ": " + (e.Actions.IsEmpty ? "nothing" : string.Join("; ", e.Actions.Select(Action)));

    private string Trigger(Trigger trigger) => trigger switch
    {
        At at => "at " + Text(at.Time),
        Every every => "every " + Text(every.Interval) + Clause("from", every.From),
        _ => "when " + Text(((When)trigger).Condition) + Flag("initially", ((When)trigger).FiresAtStart),
    };

    private string Action(EventAction action) => action is Move move
        ? $"move {Text(move.Amount)}{Clause("from", move.From)}{Clause("to", move.To)}"
        : $"set {names.Spell(((Assignment)action).Target)} = {Text(((Assignment)action).Value)}";
}
