namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>The statements about the whole model.</summary>
internal sealed class SettingParser(Cursor cursor) : StatementParser(cursor)
{
    public Func<Model, Element, Model> Read() => Cursor.Take().Text switch
    {
        "time" => Time(),
        "stop" => Stop(),
        "method" => Setting(Cursor.Choice<Method>(), (model, method) => model with { Method = method }),
        "integrator" => Setting(Cursor.Choice<Integrator>(), (model, integrator) => model with { Integrator = integrator }),
        "model" => Setting(Cursor.Text("the model's name"), (model, name) => model with { Name = name }),
        "source" => Setting(Cursor.Text("the publication"), (model, source) => model with { Source = source }),
        _ => Setting(Cursor.Text("the warning"), (model, warning) => model with { Warnings = model.Warnings.Add(warning) }),
    };

    private static Func<Model, Element, Model> Setting<T>(T value, Func<Model, T, Model> change) =>
        (model, _) => change(model, value);

    private Func<Model, Element, Model> Time()
    {
        // The start may be left out, unless it is itself a name spelt as one of the clauses.
        var after = Cursor.Peek(1);
        var isCall = Cursor.Next.Is("step") && after.Is("(") && after.Start == Cursor.Next.End;
        var valueFollows = after.Kind == TokenKind.Number || after.Is("-") || (after.Is("(") && !isCall)
            || (after.IsName && !after.Is("to"));
        var from = Cursor.Next.Is("from") && valueFollows && Cursor.Accept("from");
        var start = !from && (Cursor.Next.Is("to") || Cursor.Next.Is("step")) && valueFollows ? null : Expression();
        Syntax? end = null, step = null;
        Cursor.Clauses(("to", () => end = Expression()), ("step", () => step = Expression()));
        // A lone value reads as an end to most people, so a lone start needs its 'from'.
        if (end is null && step is null && !from) throw Cursor.Expected("'to' and the end, or 'step' and the step");
        return (model, whole) => model with
        {
            Time = new Horizon { Start = whole.Value(start) ?? 0, End = whole.Value(end), Step = whole.Value(step) },
        };
    }

    private Func<Model, Element, Model> Stop()
    {
        Cursor.Expect("when", "and a condition");
        var condition = Expression();
        return (model, whole) => model with
        {
            StopWhen = model.StopWhen is { } earlier
                ? (earlier | whole.Value(condition)) with { Place = earlier.Place }
                : whole.Value(condition),
        };
    }
}
