using System.Globalization;

namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Recursive descent over expressions. Chains are read in loops, so only true nesting uses the stack.</summary>
internal sealed class ExpressionParser(Cursor cursor)
{
    // Past this many, the minus signs of one sum become negated terms of a flat sum, which has the same value to the last bit.
    private const int MostSubtractions = 32;

    private static readonly ImmutableArray<Signature> Comparisons =
        [.. Signature.All.Where(signature => signature.Function is >= Function.Less and <= Function.NotEqual)];

    private int nesting;

    public Syntax Expression() => Nested(() => Joined("or", Function.Or, () => Joined("and", Function.And, Negation)));

    public Syntax Product() => FromTheLeft(Operands("*", "/", Signed), Function.Multiply, Function.Divide);

    public NameSyntax Name(string what)
    {
        if (!cursor.Next.IsName) throw cursor.Expected(what);
        var name = cursor.Take();
        var subscripts = Subscripts();
        string? statistic = null;
        if (cursor.Accept("."))
            statistic = cursor.Next.IsName ? cursor.Take().Text : throw cursor.Expected("a queue's statistic, such as 'busy'");
        return new NameSyntax(name.Place, name.Text, name.Kind == TokenKind.QuotedName, subscripts) { Statistic = statistic };
    }

    public ImmutableArray<Syntax> Subscripts()
    {
        if (!cursor.Next.Is("[")) return [];
        var place = cursor.Next.Place;
        return Bracketed() is { IsEmpty: false } items ? items : throw new ModelException("An index is missing here.", place);
    }

    /// <summary>An expression, or a range between two.</summary>
    public Syntax Range()
    {
        var first = Expression();
        return cursor.Accept("..") ? new RangeSyntax(first, Expression()) : first;
    }

    // A level of an expression may be written with both a sign and a bracket. Syntax holds the exact limit.
    private Syntax Nested(Func<Syntax> read)
    {
        if (++nesting > 2 * Limits.ExpressionDepth) throw Syntax.TooDeep(cursor.Next.Place);
        var inner = read();
        nesting--;
        return inner;
    }

    private Syntax Joined(string word, Function function, Func<Syntax> operand)
    {
        var first = operand();
        if (!cursor.Next.Is(word)) return first;
        List<Syntax> operands = [first];
        while (cursor.Accept(word)) operands.Add(operand());
        return new OperatorSyntax(first.Place, function, [.. operands]);
    }

    private Syntax Negation()
    {
        var after = cursor.Peek(1);
        var isOperator = cursor.Next.Is("not")
            && (after.IsName || after.Kind == TokenKind.Number || after.Is("(") || after.Is("-"));
        return isOperator ? new OperatorSyntax(cursor.Take().Place, Function.Not, Nested(Negation)) : Comparison();
    }

    private Syntax Comparison()
    {
        var left = Sum();
        if (NextComparison() is not { } comparison) return left;
        cursor.Take();
        var right = Sum();
        return NextComparison() is null
            ? new OperatorSyntax(left.Place, comparison.Function, left, right)
            : throw new ModelException("Comparisons do not chain. Write 'a < b and b < c'.", cursor.Next.Place);
    }

    private Signature? NextComparison() =>
        cursor.Next.Kind == TokenKind.Symbol ? Comparisons.FirstOrDefault(comparison => cursor.Next.Is(comparison.Name)) : null;

    private Syntax Sum()
    {
        var terms = Operands("+", "-", Product);
        if (terms.Count(term => term.Inverse) <= MostSubtractions) return FromTheLeft(terms, Function.Add, Function.Subtract);
        return new OperatorSyntax(terms[0].Value.Place, Function.Add,
            [.. terms.Select(term =>
                term.Inverse ? new OperatorSyntax(term.Value.Place, Function.Negate, term.Value) : term.Value)]);
    }

    private List<(bool Inverse, Syntax Value)> Operands(string symbol, string inverse, Func<Syntax> operand)
    {
        List<(bool, Syntax)> operands = [(false, operand())];
        while (cursor.Next.Is(symbol) || cursor.Next.Is(inverse)) operands.Add((cursor.Take().Is(inverse), operand()));
        return operands;
    }

    private static Syntax FromTheLeft(List<(bool Inverse, Syntax Value)> operands, Function function, Function inverse)
    {
        if (operands.Count == 1) return operands[0].Value;
        List<Syntax> run = [];
        Syntax Whole() => run.Count == 1 ? run[0] : new OperatorSyntax(run[0].Place, function, [.. run]);

        foreach (var operand in operands)
        {
            if (operand.Inverse) run = [new OperatorSyntax(run[0].Place, inverse, Whole(), operand.Value)];
            else run.Add(operand.Value);
        }

        return Whole();
    }

    private Syntax Signed()
    {
        if (cursor.Accept("+")) return Nested(Signed);
        if (!cursor.Next.Is("-")) return Power();
        var place = cursor.Take().Place;
        var operand = Nested(Signed);
        return operand is NumberSyntax { Number.Value: var value } && !double.IsNegative(value)
            ? new NumberSyntax(place, -value)
            : new OperatorSyntax(place, Function.Negate, operand);
    }

    private Syntax Power()
    {
        var value = Atom();
        return cursor.Accept("^") ? new OperatorSyntax(value.Place, Function.Power, value, Nested(Signed)) : value;
    }

    private Syntax Atom()
    {
        var first = cursor.Next;
        if (first.Kind == TokenKind.Number) return Number(cursor.Take());
        if (first.Kind == TokenKind.Text) return new TextSyntax(first.Place, cursor.Take().Text);
        if (first.Is("(") || first.Is("["))
        {
            var items = Bracketed();
            return first.Is("(") && items.Length == 1 ? items[0] : new ListSyntax(first.Place, items);
        }

        var name = Name("a number, a name or '('");
        if (!cursor.Next.Is("(")) return name;
        var names = new List<string?>();
        return new CallSyntax(name, Bracketed(names), [.. names]);
    }

    private static NumberSyntax Number(Token token) =>
        double.Parse(token.Text, CultureInfo.InvariantCulture) is var value && double.IsFinite(value)
            ? new NumberSyntax(token.Place, value)
            : throw new ModelException($"The number {token} is too large. The largest is about 1.8e308.", token.Place);

    private ImmutableArray<Syntax> Bracketed(List<string?>? names = null)
    {
        var open = cursor.Take();
        var close = open.Is("(") ? ")" : "]";
        var items = ImmutableArray.CreateBuilder<Syntax>();
        while (!cursor.Accept(close))
        {
            if (cursor.AtEnd) throw new ModelException($"This {open} is never closed.", open.Place);
            names?.Add(ArgumentName());
            items.Add(Item());
            if (items[^1] is BinderSyntax && cursor.Accept("where"))
            {
                names?.Add(null);
                items.Add(new FilterSyntax(Expression()));
            }

            if (!cursor.Accept(",") && !cursor.Next.Is(close) && !cursor.AtEnd)
                throw cursor.Expected($"an operator, ',' or '{close}'");
        }

        return items.ToImmutable();
    }

    private string? ArgumentName()
    {
        if (!cursor.Next.IsName || !cursor.Peek(1).Is(":")) return null;
        var name = cursor.Take().Text;
        cursor.Take();
        return name;
    }

    private Syntax Item()
    {
        if (!cursor.Next.IsName || !cursor.Peek(1).Is("in")) return Range();
        var index = cursor.Take();
        if (index.Is("t") || index.Is("dt")) throw Script.Taken(index.Text, index.Place);
        cursor.Take();
        return new BinderSyntax(index.Place, index.Text, Range());
    }
}
