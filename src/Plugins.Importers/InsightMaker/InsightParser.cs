using System.Text.RegularExpressions;
using PoissonPlatform.Plugins.Importers.Infix;

namespace PoissonPlatform.Plugins.Importers.InsightMaker;

/// <summary>Reads the statements of an Insight Maker or StochSD equation. Files write a line break as <c>\n</c> too.</summary>
internal sealed partial class InsightParser(string text, string subject, Place place)
    : InfixParser(Token(), text.Replace(@"\n", "\n", StringComparison.Ordinal), subject, place)
{
    private static readonly string[] Scripting = ["while", "for", "try", "throw", "new"];

    public Syntax Program()
    {
        var block = Block();
        return IsDone ? block : throw Unexpected("a statement");
    }

    protected override void SkipBreaks()
    {
        while (Kind == "line") Take();
    }

    protected override Syntax Operand()
    {
        if (Kind == "text") throw Mistake("text values are not supported");
        if (Accept("{")) return Braces();
        if (Kind is not ("primitive" or "name")) throw Unexpected("a value");
        if (Sees("function") || Array.Exists(Scripting, Sees))
            throw Mistake($"'{Peek()}' belongs to scripts, which are not supported");
        var operand = Kind == "primitive" ? new Syntax(Form.Primitive, Take())
            : Take() is var name && Accept("(") ? new Syntax(Form.Call, name, Items(")", Expression))
            : new Syntax(Form.Name, name);
        return Sees(".") || Sees("{")
            ? throw Mistake($"'{operand.Text}' is used as a vector or an agent, which are not supported") : operand;
    }

    [GeneratedRegex($$"""\G(?:(?<line>[\r\n])|[^\S\r\n]+|(?:#|//)[^\r\n]*|/\*[\s\S]*?\*/|{{NumberPattern}}|(?<name>\w+)"""
        + """|(?<primitive>\[\[[^\[\]]+\]\]|\[[^\[\]]+\])|(?<text>["'])|(?<symbol><-|<=|>=|<>|!=|==|&&|\|\||\S))""")]
    private static partial Regex Token();

    private Syntax Block()
    {
        List<Syntax> statements = [];
        for (SkipBreaks(); !IsDone && !Sees("else") && !Sees("end"); SkipBreaks())
        {
            statements.Add(Nested(Statement));
            if (!IsDone && Kind != "line" && !Sees("else") && !Sees("end")) throw Unexpected("an operator or a new line");
        }

        return new Syntax(Form.List, "", [.. statements]);
    }

    private Syntax Statement()
    {
        if (Accept("if")) return Closed(Branch(), "if");
        if (Accept("return")) return new Syntax(Form.Return, "", Expression());
        if (Accept("function")) return Closed(Definition(Operand(), Block()), "function");
        var left = Expression();
        if (!Accept("<-")) return left;
        return left.Form switch
        {
            Form.Name => new Syntax(Form.Assignment, left.Text, Expression()),
            Form.Call => Definition(left, new Syntax(Form.List, "", Expression())),
            _ => throw Mistake("assigning to a primitive belongs to scripts, which are not supported. To compare, write '< -'"),
        };
    }

    private Syntax Closed(Syntax statement, string word)
    {
        Expect("end");
        Expect(word);
        return statement;
    }

    private Syntax Branch()
    {
        var test = Expression();
        SkipBreaks();
        Accept("then");
        var yes = Block();
        var no = !Accept("else") ? new Syntax(Form.List, "") : Accept("if") ? new Syntax(Form.List, "", Nested(Branch)) : Block();
        return new Syntax(Form.Branch, "", test, yes, no);
    }

    // A parameter with a default reads as a comparison.
    private Syntax Definition(Syntax head, Syntax body) =>
        head.Form == Form.Call
            && head.Parts.All(p => p is { Form: Form.Name } or { Function: Function.Equal, Parts: [{ Form: Form.Name }, _] })
            ? new Syntax(Form.Definition, head.Text, [.. head.Parts, body])
            : throw Mistake("a function needs a name, and then the names of its parameters in brackets");

    private Syntax Braces()
    {
        var items = Items("}", () =>
        {
            var value = Expression();
            if (Sees(":")) throw Mistake("vectors are not supported");
            List<string> units = [];
            while (!IsDone && !Sees("}") && (units.Count > 0 || Kind == "name")) units.Add(Take());
            return units.Count == 0 ? value : new Syntax(Form.Measure, string.Join(' ', units), value);
        });
        return items is [{ Form: Form.Measure } measure] ? measure : new Syntax(Form.List, "", items);
    }
}
