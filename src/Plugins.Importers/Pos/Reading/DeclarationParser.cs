using Build = System.Func<PoissonPlatform.Plugins.Importers.Pos.Element, PoissonPlatform.Declaration>;

namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>The statements that declare a name. Each method holds one statement's grammar, and then its meaning.</summary>
internal sealed class DeclarationParser(Cursor cursor) : StatementParser(cursor)
{
    public DeclarationStatement Read()
    {
        var keyword = Cursor.Take().Text;
        var head = Head(keyword);
        return new DeclarationStatement(keyword, head, Values, keyword switch
        {
            "param" => Parameter(),
            "stock" => Valued((name, start) => new State(name, StateKind.Stock, start)),
            "level" => Valued((name, start) => new State(name, StateKind.Level, start)),
            "quantity" => Valued((name, start) => new State(name, StateKind.Quantity, start)),
            "let" => Valued((name, value) => new Formula(name, value)),
            "output" => Output(head),
            "flow" => Flow(),
            "stage" => Stage(),
            "queue" => Queue(),
            "noise" => Noise(),
            _ => Table(),
        });
    }

    public (NameSyntax Name, Syntax Members) ReadDim()
    {
        var name = Head(Cursor.Take().Text);
        if (!name.IsPlain) throw new ModelException("A dim has no index of its own.", name.Parts[0].Place);
        Cursor.Expect("=", "and the members of the dim");
        return (name, OneOrList(Expressions.Range));
    }

    private Syntax OneOrList(Func<Syntax> item)
    {
        List<Syntax> items = [item()];
        while (Cursor.Accept(",")) items.Add(item());
        return items.Count == 1 ? items[0] : new ListSyntax(items[0].Place, [.. items]);
    }

    private Syntax Value()
    {
        Cursor.Expect("=", "and a value");
        Values.Add(Cursor.Next.Kind == TokenKind.Text ? File() : OneOrList(Expressions.Expression));
        return Values[^1];
    }

    private FileSyntax File()
    {
        var file = Cursor.Take();
        return new FileSyntax(file.Place, file.Text, Cursor.Accept("column") ? Cursor.Text("the column's heading") : null);
    }

    private Build Valued(Func<string, Expr, Declaration> make)
    {
        var value = Value();
        return element => make(element.Name, element.Pick(value));
    }

    private Build Parameter()
    {
        var value = Value();
        var reason = Cursor.Accept("fixed") ? Cursor.Text("the reason") : null;
        return element => new Parameter(element.Name, element.Pick(value)) { FixedBecause = reason };
    }

    private Build Output(NameSyntax head) => Cursor.AtEnd
        ? element => new Output(element.Name, new Reference(element.Name) { Place = head.Place })
        : Valued((name, value) => new Output(name, value));

    private Build Flow()
    {
        Cursor.Expect(":", "after the flow's name");
        var sources = Side(until: "->");
        Cursor.Expect("->", "between the flow's sources and its targets");
        var targets = Side(until: "@");
        Cursor.Expect("@", "and the flow's rate");
        var rate = Expression();
        FlowTiming? timing = null;
        Syntax? priority = null, correlation = null;
        NameSyntax? partner = null;
        string? reason = null;
        Cursor.Clauses(
            ("by", () => timing = Cursor.Choice<FlowTiming>()),
            ("priority", () => priority = Expression()),
            ("with", () => (partner, correlation) = (Expressions.Name("a flow's name"), ExpressionAfter("correlation"))),
            ("not_random", () => reason = Cursor.Text("the reason")));
        return element => new Flow(element.Name, Terms(element, sources), Terms(element, targets), element.Value(rate))
        {
            Timing = timing,
            Priority = element.Value(priority),
            Coupling = partner is null ? null : new Coupling(element.NameOf(partner), element.Value(correlation)),
            NotRandomBecause = reason,
        };
    }

    private static ImmutableArray<Term> Terms(Element element, List<(Syntax Amount, NameSyntax State)> side) =>
        [.. side.Select(term => new Term(element.NameOf(term.State), element.Value(term.Amount)) { Place = term.State.Place })];

    private List<(Syntax Amount, NameSyntax State)> Side(string until)
    {
        if (Cursor.Next.Is(until) || Cursor.Next.Is("@")) return [];
        List<(Syntax, NameSyntax)> terms = [Term()];
        while (Cursor.Accept("+")) terms.Add(Term());
        return terms;
    }

    private (Syntax Amount, NameSyntax State) Term()
    {
        var first = Expressions.Product();
        Values.Add(first);
        if (Cursor.Next.IsName) return (first, Expressions.Name("a state"));
        return first switch
        {
            NameSyntax state => (new NumberSyntax(state.Place, 1), state),
            OperatorSyntax { Function: Function.Multiply, Parts: [var amount, NameSyntax state] } => (amount, state),
            _ => throw Cursor.Expected("the name of a state after this amount"),
        };
    }

    private Build Stage()
    {
        var start = Cursor.Next.Is("=") ? Value() : new NumberSyntax(Cursor.Next.Place, 0);
        Cursor.Expect("for", "and the length of the stay");
        var sojourn = Expression();
        NameSyntax? target = null;
        string? realisation = null;
        Cursor.Clauses(
            ("->", () => target = Target("by")),
            ("by", () => realisation =
                Cursor.Next.IsName ? Cursor.Take().Text : throw Cursor.Expected("buffer, chain or entities")));
        return element => new Stage(element.Name, element.Pick(start), element.Value(sojourn))
        {
            Target = element.NameOf(target),
            Realisation = realisation,
        };
    }

    // An arrow may point at nothing, as a flow's may. A clause's word after it is a state only if no value follows.
    private NameSyntax? Target(params string[] clauses)
    {
        var after = Cursor.Peek(1);
        var valueFollows = after.Kind == TokenKind.Number || after.Is("(") || (after.IsName && !clauses.Any(after.Is));
        return Cursor.AtEnd || (clauses.Any(Cursor.Next.Is) && valueFollows) ? null : Expressions.Name("a name after '->'");
    }

    private Build Queue()
    {
        Syntax servers = new NumberSyntax(Cursor.Next.Place, 1);
        Syntax? service = null, capacity = null, patience = null;
        NameSyntax? target = null, overflow = null, impatient = null;
        Cursor.Clauses(
            ("servers", () => servers = Expression()),
            ("service", () => service = Expression()),
            ("->", () => target = Target("servers", "service", "capacity", "patience")),
            ("capacity", () => (capacity, overflow) = (Expression(), NameAfter("else"))),
            ("patience", () => (patience, impatient) = (Expression(), NameAfter("else"))));
        if (service is null) throw Cursor.Expected("'service' and the service time");
        return element => new ServiceQueue(element.Name, element.Value(servers), element.Value(service))
        {
            Target = element.NameOf(target),
            Capacity = element.Value(capacity),
            Overflow = element.NameOf(overflow),
            Patience = element.Value(patience),
            Impatient = element.NameOf(impatient),
        };
    }

    private Build Noise()
    {
        var value = Value();
        Syntax? interval = null, correlation = null;
        Cursor.Clauses(
            ("every", () => interval = Expression()),
            ("correlation", () => correlation = Expression()),
            ("with", () =>
                correlation = ExpressionAfter("correlation") ?? throw Cursor.Expected("'correlation'", "correlation")));
        if (interval is null) throw Cursor.Expected("'every' and the time between draws");
        return element => new Noise(element.Name, element.Pick(value), element.Value(interval))
        {
            Correlation = element.Value(correlation),
        };
    }

    private Build Table()
    {
        var steps = Cursor.Accept("steps");
        var points = Value();
        Cursor.Clauses(("steps", () => steps = true));
        return element => element.Table(points) with { Steps = steps };
    }
}
