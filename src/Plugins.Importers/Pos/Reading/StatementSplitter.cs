namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Joins lines into statements before any is parsed, so that a mistake in one does not hide the next.</summary>
internal static class StatementSplitter
{
    public static ImmutableArray<string> Keywords { get; } =
    [
        "param", "stock", "level", "quantity", "let", "flow", "stage", "queue", "noise", "table", "dim", "output",
        "at", "every", "when", "event", "time", "stop", "method", "integrator", "model", "source", "warning", "language",
    ];

    /// <summary>The words that follow a value inside a statement.</summary>
    public static ImmutableArray<string> Clauses { get; } =
    [
        "and", "or", "in", "where", "by", "for", "from", "to", "step", "with", "priority", "correlation", "servers", "service",
        "capacity", "patience", "else", "steps", "column", "after", "precedence", "not_random", "fixed",
    ];

    public static IEnumerable<List<Token>> Split(string text, string file)
    {
        var statement = new List<Token>();
        int number = 0, brackets = 0;
        foreach (var written in TextFile.Lines(text))
        {
            var line = Lexer.Read(new SourceLine(file, ++number, written));
            if (line.Count == 0) continue;
            if (statement.Count > 0 && !Continues(statement, brackets, line))
            {
                yield return statement;
                (statement, brackets) = ([], 0);
            }

            statement.AddRange(line);
            brackets += line.Sum(token => token.Is("(") || token.Is("[") ? 1 : token.Is(")") || token.Is("]") ? -1 : 0);
        }

        if (statement.Count > 0) yield return statement;
    }

    /// <summary>Whether a line starts with a keyword and a name or number, as no part of an expression can.</summary>
    public static bool LooksLikeStatement(List<Token> line) =>
        line.Count > 1 && IsAmong(line[0], Keywords) && line[1].Kind is not (TokenKind.Symbol or TokenKind.Mistake)
        && (!IsAmong(line[1], Clauses) || line.ElementAtOrDefault(2).Is("="));

    private static bool Continues(List<Token> statement, int brackets, List<Token> line)
    {
        if (LooksLikeStatement(line)) return false;
        if (brackets > 0 || LeavesOpen(statement)) return true;
        return line[0].Kind == TokenKind.Symbol || (IsAmong(line[0], Clauses) && !line.ElementAtOrDefault(1).Is("="));
    }

    private static bool LeavesOpen(List<Token> statement) => statement[^1] switch
    {
        { Kind: TokenKind.Symbol, Text: var symbol } => symbol is not (")" or "]"),
        { Kind: TokenKind.Word, Text: "and" or "or" or "not" } => true,
        _ => false,
    };

    private static bool IsAmong(Token token, ImmutableArray<string> words) =>
        token.Kind == TokenKind.Word && words.Contains(token.Text);
}
