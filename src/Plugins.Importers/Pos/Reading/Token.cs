namespace PoissonPlatform.Plugins.Importers.Pos;

internal enum TokenKind { Word, QuotedName, Number, Text, Symbol, Mistake, End }

internal sealed record SourceLine(string File, int Number, string Text);

/// <summary>One piece of a line. The text of a <see cref="TokenKind.Mistake"/> is its cause.</summary>
internal readonly record struct Token(TokenKind Kind, string Text, SourceLine Line, int Start, int End)
{
    public Place Place => new(Line.File, Line.Number, Start + 1, Line.Text);

    public bool IsName => Kind is TokenKind.Word or TokenKind.QuotedName;

    /// <summary>Whether it is this bare word or symbol.</summary>
    public bool Is(string text) => Kind is TokenKind.Word or TokenKind.Symbol && Text == text;

    public override string ToString() =>
        Kind == TokenKind.End ? "the end of the statement" : $"'{Line.Text[Start..Math.Min(End, Start + 40)]}'";
}
