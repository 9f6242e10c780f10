namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>A statement that declares a name or an array of them.</summary>
/// <param name="Keyword">Its first word.</param>
/// <param name="Head">The name, with the subscripts that say which elements it declares.</param>
/// <param name="Values">Its expressions, from which its size is told before it is spelt out.</param>
/// <param name="Build">Makes one element.</param>
internal sealed record DeclarationStatement(
    string Keyword, NameSyntax Head, List<Syntax> Values, Func<Element, Declaration> Build);

/// <summary>An event or an array of them. The head of one with no name has no text.</summary>
internal sealed record EventStatement(NameSyntax Head, List<Syntax> Values, Func<Element, ModelEvent> Build);

/// <summary>The statements of a file, parsed but not yet spelt out.</summary>
internal sealed class Script
{
    /// <summary>The version of the language. A file that names none is of version 1.</summary>
    private const int Language = 1;

    private readonly Dictionary<string, Place> given = [];

    public Dictionary<string, (Place Place, Syntax Members)> Dims { get; } = [];

    public List<DeclarationStatement> Declarations { get; } = [];

    public List<EventStatement> Events { get; } = [];

    /// <summary>The statements about the whole model, each as the change that it makes.</summary>
    public List<Func<Model, Element, Model>> Settings { get; } = [];

    public static Script Parse(string text, string file)
    {
        var script = new Script();
        var mistakes = new Mistakes();
        var statements = 0;
        foreach (var tokens in StatementSplitter.Split(text, file))
        {
            if (++statements > Limits.ArrayElements) throw Budget.TooManyElements(tokens[0].Place);

            // What a newer language adds would only show as more mistakes, so this one is reported alone.
            if (tokens[0].Is("language") && !tokens.ElementAtOrDefault(1).Is("=")) CheckLanguage(new Cursor(tokens));
            else mistakes.Attempt(() => script.Add(new Cursor(tokens)));
        }

        mistakes.ThrowIfAny();
        return statements > 0 ? script : throw new ModelException(
            "The file holds no statement.", new Place(file, 1, 1, TextFile.Lines(text).FirstOrDefault()));
    }

    public static ModelException Taken(string name, Place place) =>
        new($"'{name}' is the {(name == "t" ? "time" : "step")}, so it cannot be declared. Choose another name.", place);

    private static void CheckLanguage(Cursor cursor)
    {
        cursor.Take();
        var number = cursor.Next;
        if (number.Kind != TokenKind.Number || !int.TryParse(number.Text, out var version) || version < 1)
            throw cursor.Expected($"the language's version, such as {Language}");
        if (version > Language)
            throw new ModelException(
                $"The model needs version {version} of the language, and this Poisson reads up to version {Language}.",
                number.Place);
        cursor.Take();
        if (!cursor.AtEnd) throw cursor.Expected("the end of the statement");
    }

    private void Add(Cursor cursor)
    {
        var keyword = cursor.Next;
        if (keyword.Is("language") || !StatementSplitter.Keywords.Any(keyword.Is)) throw NoStatement(cursor);
        switch (keyword.Text)
        {
            case "at" or "every" or "when" or "event":
                Events.Add(new EventParser(cursor).Read());
                break;
            case "time" or "method" or "integrator" or "model" or "source" or "stop" or "warning":
                if (keyword.Text is not ("stop" or "warning") && !given.TryAdd(keyword.Text, keyword.Place))
                    throw new ModelException(
                        $"{keyword} is given twice; first on line {given[keyword.Text].Line}.", keyword.Place);
                Settings.Add(new SettingParser(cursor).Read());
                break;
            case "dim":
                var (name, members) = new DeclarationParser(cursor).ReadDim();
                if (!Dims.TryAdd(name.Text, (name.Place, members)))
                    throw new ModelException(
                        $"'{name.Text}' is declared twice; first on line {Dims[name.Text].Place.Line}.", name.Place);
                break;
            default:
                Declarations.Add(new DeclarationParser(cursor).Read());
                break;
        }

        if (!cursor.AtEnd) throw cursor.Expected("an operator or the end of the statement");
    }

    private static ModelException NoStatement(Cursor cursor) => cursor.Next.IsName && cursor.Peek(1).Is("=")
        ? new ModelException($"Say what {cursor.Next} is: begin with 'param', 'stock', 'level' or 'let'.", cursor.Next.Place)
        : cursor.Expected("a statement, such as 'param', 'stock' or 'flow'", [.. StatementSplitter.Keywords]);
}
