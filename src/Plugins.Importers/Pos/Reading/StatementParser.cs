namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>The pieces that statements are made of. A parser reads one statement.</summary>
internal abstract class StatementParser(Cursor cursor)
{
    protected Cursor Cursor { get; } = cursor;

    protected ExpressionParser Expressions { get; } = new(cursor);

    /// <summary>The expressions read so far.</summary>
    protected List<Syntax> Values { get; } = [];

    protected Syntax Expression()
    {
        Values.Add(Expressions.Expression());
        return Values[^1];
    }

    protected Syntax? ExpressionAfter(string word) => Cursor.Accept(word) ? Expression() : null;

    protected NameSyntax? NameAfter(string word) => Cursor.Accept(word) ? Expressions.Name($"a name after '{word}'") : null;

    /// <summary>The name that a statement declares.</summary>
    protected NameSyntax Head(string keyword) => Expressions.Name($"a name after '{keyword}'") switch
    {
        { Statistic: not null } name => throw new ModelException("A name with a dot in it goes in backticks.", name.Place),
        { Quoted: false, Text: "t" or "dt" } name => throw Script.Taken(name.Text, name.Place),
        var name => name,
    };
}
