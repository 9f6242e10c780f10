namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>A position among the tokens of one statement.</summary>
internal sealed class Cursor(List<Token> tokens)
{
    private readonly Token end = new(TokenKind.End, "", tokens[^1].Line, tokens[^1].End, tokens[^1].End);
    private int at;

    public Token Next => Peek(0);

    public bool AtEnd => at >= tokens.Count;

    public Token Peek(int ahead) => at + ahead < tokens.Count ? tokens[at + ahead] : end;

    public Token Take() => AtEnd ? end : tokens[at++];

    public bool Accept(string text)
    {
        if (!Next.Is(text)) return false;
        at++;
        return true;
    }

    public void Expect(string text, string purpose)
    {
        if (!Accept(text)) throw Expected($"'{text}' {purpose}", text);
    }

    public string Text(string what) => Next.Kind == TokenKind.Text ? Take().Text : throw Expected($"{what} in double quotes");

    /// <summary>One of an enumeration's members, spelt in lower case.</summary>
    public T Choice<T>() where T : struct, Enum
    {
        var words = Enum.GetNames<T>().Select(name => name.ToLowerInvariant()).ToArray();
        return words.Any(Next.Is) ? Enum.Parse<T>(Take().Text, ignoreCase: true) : throw Expected(OneOf(words), words);
    }

    /// <summary>Reads the clauses that come next, in any order. Each may be given once.</summary>
    public void Clauses(params (string Word, Action Read)[] clauses)
    {
        var seen = new HashSet<string>();
        while (Array.Find(clauses, clause => Next.Is(clause.Word)) is { Word: not null } found)
        {
            if (!seen.Add(found.Word)) throw new ModelException($"'{found.Word}' is given twice.", Next.Place);
            at++;
            found.Read();
        }

        string[] words = [.. clauses.Select(clause => clause.Word).Except(seen)];
        if (Next.IsName && words.Length > 0) throw Expected($"an operator or {OneOf(words)}", words);
    }

    public ModelException Expected(string what, params string[] words)
    {
        if (Next.Kind == TokenKind.Mistake) return new ModelException(Next.Text, Next.Place);
        var advice = Next.Kind == TokenKind.Word ? Spelling.Suggest(Next.Text, words.Where(Lexer.IsWord)) : "";
        return new ModelException($"Expected {what}, but found {Next}.{(advice.Length > 0 ? advice : Advice())}", Next.Place);
    }

    private string Advice()
    {
        if (at == 0) return "";
        var last = tokens[at - 1];
        if (Next.Is("=") && tokens.Take(at).Any(token => token.Is("=") || token.Is("when") || token.Is("@")))
            return " To compare, write '=='.";
        if (last.Kind == TokenKind.Number && Next.Start == last.End && (Next.IsName || Next.Is("(")))
            return " To multiply, write '*'.";
        return "";
    }

    private static string OneOf(string[] words) => (words.Length > 1 ? "one of " : "") + $"'{string.Join("', '", words)}'";
}
