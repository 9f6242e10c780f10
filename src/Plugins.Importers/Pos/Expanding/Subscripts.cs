namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>One pass through a list of subscripts: the member at each, and the indices that they bind.</summary>
internal readonly record struct Combination(ImmutableArray<Member> Members, Scope? Scope);

/// <summary>Runs through the subscripts of a head, such as <c>[a in age, sex, 3]</c>, or the indices of a sum.</summary>
internal sealed class Subscripts(Expander expander, ImmutableArray<Syntax> written, Scope? outer)
{
    /// <summary>The combinations in row order: the last index changes fastest.</summary>
    public IEnumerable<Combination> Combinations()
    {
        if (written.Length > Limits.ExpressionDepth) throw Syntax.TooDeep(written[0].Place);
        return From(0, new Combination([], outer));
    }

    /// <summary>Whether a subscript runs through a domain, and does not pick one member.</summary>
    public bool Runs(Syntax subscript) => subscript is BinderSyntax or RangeSyntax or ListSyntax
        || (expander.Dims.IsDim(subscript) && Scope.Find(outer, ((NameSyntax)subscript).Text) is null);

    /// <summary>The number of combinations, or 0 where a filter or another index keeps it from being known beforehand.</summary>
    public double KnownCount()
    {
        if (written.Any(subscript => subscript is FilterSyntax)) return 0;
        return written.Where(Runs).Select(DomainSyntax).Aggregate(1.0, (count, domain) =>
            expander.Dims.IsDim(domain) || IsFixed(domain) ? count * expander.Dims.DomainOf(domain, null).Count : 0);
    }

    private bool IsFixed(Syntax syntax) =>
        (syntax is not NameSyntax name || (expander.IsParameter(name.Text) && !expander.IsIndexName(name.Text)))
        && syntax.Parts.All(IsFixed);

    private static Syntax DomainSyntax(Syntax subscript) => subscript is BinderSyntax ? subscript.Parts[0] : subscript;

    private IEnumerable<Combination> From(int position, Combination so) =>
        position == written.Length ? [so] : Steps(written[position], so).SelectMany(next => From(position + 1, next));

    private IEnumerable<Combination> Steps(Syntax subscript, Combination so)
    {
        if (subscript is FilterSyntax)
            return expander.Constant(subscript.Parts[0], so.Scope, "an array's size or index") != 0 ? [so] : [];
        if (!Runs(subscript)) return [so with { Members = so.Members.Add(expander.Dims.MemberOf(subscript, so.Scope, null)) }];

        var index = (subscript as BinderSyntax)?.Index ?? (subscript as NameSyntax)?.Text;
        var repeated = index is not null && Scope.Find(so.Scope, index) is not null;
        if (repeated && subscript is BinderSyntax)
            throw new ModelException($"The index '{index}' is already in use here. Choose another name.", subscript.Place);
        return expander.Dims.DomainOf(DomainSyntax(subscript), so.Scope).Members.Select(member =>
        {
            expander.Budget.SpendTerms(1, subscript.Place);
            var scope = index is null ? so.Scope : new Scope(index, member, so.Scope) { Ambiguous = repeated };
            return new Combination(so.Members.Add(member), scope);
        });
    }
}
