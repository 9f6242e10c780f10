using System.Globalization;
using System.Text.RegularExpressions;

namespace PoissonPlatform.Plugins.Importers.Infix;

/// <summary>The operators, numbers and calls that the system-dynamics tools have in common.</summary>
internal abstract class InfixParser
{
    protected const string NumberPattern = @"(?<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)";

    private const int LongestNestedSum = 8;
    private const int MostQuoted = 40;

    // From loosest to tightest. Sums and powers have rules of their own.
    private static readonly string[][] Levels =
        [["or", "||"], ["xor"], ["and", "&&"], ["=", "==", "<>", "!="], ["<", "<=", ">", ">="], ["+", "-"],
            ["*", "/", "mod", "%"]];

    private readonly List<(string Kind, string Text)> tokens = [];
    private readonly string subject;
    private readonly Place place;
    private int position, depth;

    /// <summary>The pattern has a named group for each kind of token. What matches none of them is skipped.</summary>
    protected InfixParser(Regex pattern, string text, string subject, Place place)
    {
        (this.subject, this.place) = (subject, place);
        for (var at = 0; at < text.Length;)
        {
            var match = pattern.Match(text, at);
            if (!match.Success) throw Mistake($"'{Short(text[at..].Trim())}' cannot be read");
            if (match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success) is { } kind)
                tokens.Add((kind.Name, kind.Value));
            at += match.Length;
        }
    }

    protected bool IsDone => position == tokens.Count;

    protected string Kind => IsDone ? "end" : tokens[position].Kind;

    protected string Peek(int ahead = 0) => position + ahead < tokens.Count ? tokens[position + ahead].Text : "";

    protected bool Sees(string text) => Peek().Equals(text, StringComparison.OrdinalIgnoreCase);

    protected string Take() => tokens[position++].Text;

    protected bool Accept(string text)
    {
        if (!Sees(text)) return false;
        position++;
        return true;
    }

    protected void Expect(string text)
    {
        if (!Accept(text)) throw Unexpected($"'{text}'");
    }

    protected ModelException Unexpected(string wanted) =>
        Mistake($"expected {wanted}, but found {(IsDone ? "its end" : Kind == "line" ? "a new line" : $"'{Short(Peek())}'")}");

    protected ModelException Mistake(string cause) => new($"In {subject}: {cause}.", place);

    protected Syntax Expression() => Level(0);

    protected abstract Syntax Operand();

    /// <summary>Passes over what may stand after an operator or inside brackets.</summary>
    protected virtual void SkipBreaks()
    {
    }

    /// <summary>The items up to a closing bracket, which is taken too.</summary>
    protected ImmutableArray<Syntax> Items(string close, Func<Syntax> item)
    {
        List<Syntax> items = [];
        for (SkipBreaks(); !Accept(close); SkipBreaks())
        {
            if (items.Count > 0 && !Accept(",")) throw Unexpected($"',' or '{close}'");
            SkipBreaks();
            items.Add(item());
        }

        return [.. items];
    }

    protected Syntax Nested(Func<Syntax> read)
    {
        if (++depth > Limits.ExpressionDepth) throw TooDeep();
        var syntax = Checked(read());
        depth--;
        return syntax;
    }

    private static string Short(string text) => text.Length > MostQuoted ? text[..MostQuoted] + "..." : text;

    private static Syntax Apply(string symbol, Syntax a, Syntax b) => symbol switch
    {
        "mod" or "%" => new Syntax(Form.Call, "mod", a, b),
        "xor" => Syntax.Of(Function.NotEqual, Syntax.Of(Function.Not, a), Syntax.Of(Function.Not, b)),
        _ => Syntax.Of(symbol switch
        {
            "||" => Function.Or,
            "&&" => Function.And,
            "=" => Function.Equal,
            "<>" => Function.NotEqual,
            _ => Signature.All.First(signature => signature.Name == symbol).Function,
        }, a, b),
    };

    private Syntax Level(int level)
    {
        if (level == Levels.Length) return Nested(Signed);
        var first = Level(level + 1);
        List<(string Symbol, Syntax Operand)> rest = [];
        while (Array.Find(Levels[level], Sees) is { } symbol)
        {
            position++;
            SkipBreaks();
            rest.Add((symbol, Level(level + 1)));
        }

        // Adding a negation rounds as subtracting does, so a long sum can be flat.
        return rest.Count > LongestNestedSum && rest[0].Symbol is "+" or "-"
            ? Syntax.Of(Function.Add,
                [first, .. rest.Select(r => r.Symbol == "+" ? r.Operand : Syntax.Of(Function.Negate, r.Operand))])
            : rest.Aggregate(first, (left, next) => Checked(Apply(next.Symbol, left, next.Operand)));
    }

    private Syntax Signed()
    {
        if (Accept("-")) return Syntax.Of(Function.Negate, Nested(Signed));
        if (Accept("+")) return Nested(Signed);
        if (Accept("not") || Accept("!")) return Syntax.Of(Function.Not, Nested(Signed));
        var operand = Plain();
        return Accept("^") ? Syntax.Of(Function.Power, operand, Nested(Signed)) : operand;
    }

    private Syntax Plain()
    {
        if (Kind == "number") return Syntax.Of(double.Parse(Take(), CultureInfo.InvariantCulture));
        if (!Accept("(")) return Operand();
        return Items(")", Expression) is [var inner] ? inner : throw Mistake("brackets must hold one value");
    }

    private Syntax Checked(Syntax syntax) => syntax.Depth > Limits.ExpressionDepth ? throw TooDeep() : syntax;

    private ModelException TooDeep() =>
        Mistake($"it is nested past the limit on expression depth, {Limits.ExpressionDepth} levels");
}
