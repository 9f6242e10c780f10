namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary><c>at</c>, <c>every</c> and <c>when</c>, with or without <c>event NAME</c> before them.</summary>
internal sealed class EventParser(Cursor cursor) : StatementParser(cursor)
{
    private bool firesAtStart;

    public EventStatement Read()
    {
        var place = Cursor.Next.Place;
        var name = Cursor.Accept("event") ? Head("event") : null;
        Cursor.Accept(":");
        if (!Cursor.Next.Is("at") && !Cursor.Next.Is("every") && !Cursor.Next.Is("when"))
            throw Cursor.Expected("'at', 'every' or 'when'", "at", "every", "when");
        var kind = Cursor.Take().Text;
        var head = name ?? new NameSyntax(place, "", quoted: false, Expressions.Subscripts());
        var trigger = Trigger(kind);

        Syntax? delay = null, precedence = null;
        bool cancellable = false, valuesFromTrigger = false;
        Cursor.Clauses(
            ("after", () => delay = Expression()),
            ("precedence", () => precedence = Expression()),
            ("cancellable", () => cancellable = true),
            ("values_from_trigger", () => valuesFromTrigger = true),
            ("initially", () => firesAtStart = true));
        if (firesAtStart && kind != "when") throw new ModelException("'initially' goes only with 'when'.", place);
        Cursor.Expect(":", "and the event's actions");
        var actions = ActionList();

        return new EventStatement(head, Values, Build);

        ModelEvent Build(Element element) => new(trigger(element), [.. actions.SelectMany(action => action(element))])
        {
            Name = name is null ? null : element.Name,
            Delay = element.Value(delay),
            Precedence = element.Value(precedence),
            Persistent = !cancellable,
            ValuesFromTrigger = valuesFromTrigger,
            Place = place,
        };
    }

    private Func<Element, Trigger> Trigger(string kind)
    {
        var value = Expression();
        if (kind == "at") return element => new At(element.Value(value));
        if (kind == "when") return element => new When(element.Value(value), firesAtStart);
        var from = ExpressionAfter("from");
        return element => new Every(element.Value(value), element.Value(from));
    }

    private List<Func<Element, IEnumerable<EventAction>>> ActionList()
    {
        if (Cursor.Accept("nothing")) return [];
        List<Func<Element, IEnumerable<EventAction>>> actions = [Action()];
        while (Cursor.Accept(";") && !Cursor.AtEnd) actions.Add(Action());
        return actions;
    }

    private Func<Element, IEnumerable<EventAction>> Action()
    {
        var place = Cursor.Next.Place;
        if (Cursor.Accept("set")) return Set();
        return Cursor.Accept("move") ? Move(place) : throw Cursor.Expected("'set' or 'move'", "set", "move");
    }

    private Func<Element, IEnumerable<EventAction>> Set()
    {
        var target = Expressions.Name("a name after 'set'");
        Cursor.Expect("=", "and the new value");
        var value = Expression();
        return element => element.Each(target.Parts)
            .Select(each => new Assignment(each.Assigned(target), each.Value(value)) { Place = target.Place });
    }

    private Func<Element, IEnumerable<EventAction>> Move(Place place)
    {
        var indices = Expressions.Subscripts();
        var amount = Expression();
        NameSyntax? from = null, to = null;
        Cursor.Clauses(
            ("from", () => from = Expressions.Name("a name after 'from'")),
            ("to", () => to = Expressions.Name("a name after 'to'")));
        if (from is null && to is null) throw Cursor.Expected("'from' or 'to'");
        return element => element.Each(indices)
            .Select(each => new Move(each.Value(amount), each.NameOf(from), each.NameOf(to)) { Place = place });
    }
}
