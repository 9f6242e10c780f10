using System.Diagnostics.CodeAnalysis;

namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>One element of a statement, for which the statement's expressions and names are spelt out.</summary>
/// <param name="expander">What spells them out.</param>
/// <param name="combination">Its members and indices.</param>
/// <param name="extent">All the elements of its statement. An action or a setting has none.</param>
/// <param name="ordinal">Its position among them.</param>
internal sealed class Element(Expander expander, Combination combination, Extent? extent = null, int ordinal = 0)
{
    public string Name { get; } = extent is null ? "" : Spell(extent.Head.Text, combination.Members);

    public ImmutableArray<Member> Members => combination.Members;

    public Extent Extent => extent!;

    public static string Spell(string name, IReadOnlyList<Member> members) => members switch
    {
        [] => name,
        [var only] => string.Concat(name, "[", only.ToString(), "]"),
        _ => $"{name}[{string.Join(',', members)}]",
    };

    [return: NotNullIfNotNull(nameof(syntax))]
    public Expr? Value(Syntax? syntax) => syntax is null ? null : expander.Lowering.Lower(syntax, combination.Scope);

    /// <summary>The name of a flow's end or another target.</summary>
    [return: NotNullIfNotNull(nameof(name))]
    public string? NameOf(NameSyntax? name) => name is null ? null : expander.Lowering.NameOf(name, combination.Scope);

    /// <summary>This element's share of a value that may be a list or a file.</summary>
    public Expr Pick(Syntax value) => value switch
    {
        ListSyntax list => Value(Extent.Items(list)[ordinal]),
        FileSyntax file => new Number(Extent.Numbers(file, expander.Files)[ordinal]) { Place = file.Place },
        _ => Value(value),
    };

    public Table Table(Syntax written)
    {
        var points = written is FileSyntax file
            ? Extent.Tables(file, expander.Files).Points(Extent, ordinal)
            : TablePoints.Written(written, number => expander.Constant(number, combination.Scope, "a table's points"));
        expander.Budget.SpendTerms(points.Count, written.Place);
        return TablePoints.Build(Name, points);
    }

    /// <summary>The elements of an action that has indices of its own.</summary>
    public IEnumerable<Element> Each(ImmutableArray<Syntax> subscripts) =>
        new Subscripts(expander, subscripts, combination.Scope).Combinations().Select(each => new Element(expander, each));

    /// <summary>The target of a <c>set</c>, whose subscripts this element was made from.</summary>
    public string Assigned(NameSyntax target) => expander.Lowering.NameOf(target, combination.Scope, combination.Members);
}
