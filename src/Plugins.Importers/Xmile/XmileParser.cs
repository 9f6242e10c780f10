using System.Text.RegularExpressions;
using PoissonPlatform.Plugins.Importers.Infix;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>Reads an XMILE equation.</summary>
internal sealed partial class XmileParser(string text, string subject, Place place) : InfixParser(Token(), text, subject, place)
{
    private const string Quoted = """
        "(?:\\.|[^"\\])*"
        """;

    private const string Word = "(?:" + Quoted + @"|(?:[\w$\u00A1-\uFFFF]|\\n)+)";

    /// <summary>The values of a list, one for a plain equation, and none if there are only comments.</summary>
    public ImmutableArray<Syntax> Values()
    {
        List<Syntax> values = [];
        while (!IsDone)
        {
            values.Add(Expression());
            if (!IsDone && !Accept(",") && !Accept(";")) throw Unexpected("an operator");
        }

        return [.. values];
    }

    protected override Syntax Operand()
    {
        if (Kind != "name" || Sees("then") || Sees("else")) throw Unexpected("a value");
        if (Accept("if")) return Conditional();
        var word = Take();
        var name = new Syntax(Form.Name, word, Accept("[") ? Items("]", Subscript) : []);
        return Accept("(") ? new Syntax(Form.Call, word, Items(")", Expression)) { Callee = name } : name;
    }

    [GeneratedRegex($$"""\G(?:\s+|\{[^}]*\}|{{NumberPattern}}|(?<name>\.?{{Word}}(?:\.{{Word}})*)"""
        + @"|(?<symbol><=|>=|<>|\.\*|[-+*/^()\[\],;:<>=]))", RegexOptions.Singleline)]
    private static partial Regex Token();

    private Syntax Conditional()
    {
        var test = Expression();
        Expect("then");
        var yes = Expression();
        Expect("else");
        return Syntax.Of(Function.If, test, yes, Expression());
    }

    private Syntax Subscript()
    {
        if (Accept("*"))
            return new Syntax(Form.Star, !Accept(":") ? "" : Kind == "name" ? Take() : throw Unexpected("a dimension"));
        var first = Expression();
        return Accept(".*") ? new Syntax(Form.Star, first.Text) : Accept(":") ? new Syntax(Form.Range, "", first, Expression())
            : first;
    }
}
