namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>The dims of a file, and the domains and indices that are written with them.</summary>
internal sealed class Dims
{
    private readonly Expander expander;
    private readonly Dictionary<string, (Place Place, Syntax Members)> written;
    private readonly Dictionary<string, Domain> domains = [];
    private readonly Dictionary<string, List<Member>> labels = [];
    private HashSet<long>? numbers;

    public Dims(Expander expander, Script script, Mistakes mistakes)
    {
        (this.expander, written) = (expander, script.Dims);
        // Labels need no arithmetic, so they are all known before any range is worked out.
        foreach (var (name, (_, members)) in written) mistakes.Attempt(() => DeclareLabels(name, members));
    }

    public IEnumerable<string> Names => written.Keys.Concat(labels.Keys);

    public bool IsDim(Syntax syntax) => syntax is NameSyntax { IsPlain: true } name && written.ContainsKey(name.Text);

    public Domain Named(string name) => domains.GetValueOrDefault(name) ?? (domains[name] = expander.Resolve(
        $"dim {name}", written[name].Place, () => DomainOf(written[name].Members, null) is { Count: > 0 } domain
            ? domain
            : throw new ModelException(
                $"The dim '{name}' is empty: its first member lies after its last.", written[name].Place)));

    /// <summary>Whether some dim has this member.</summary>
    public bool Holds(Member member) => member.Label is not null || (numbers ??= Numbers()).Contains(member.Number);

    /// <summary>The members that have this label, one from each dim that holds it.</summary>
    public IReadOnlyList<Member> Labelled(string label) => labels.GetValueOrDefault(label) ?? [];

    /// <summary>The index or label that is written here, if it is nothing more.</summary>
    public Member? Plain(Syntax syntax, Scope? scope)
    {
        if (LabelText(syntax) is not { } text) return null;
        if (syntax is NameSyntax && Scope.Find(scope, text) is { } bound)
        {
            return !bound.Ambiguous ? bound.Member : throw new ModelException(
                $"'{text}' could mean either index. Name them, as in [a in {text}, b in {text}].", syntax.Place);
        }

        return labels.TryGetValue(text, out var members) ? members[0] : null;
    }

    /// <summary>The member that a subscript picks. Along an axis of labels, arithmetic counts positions.</summary>
    public Member MemberOf(Syntax subscript, Scope? scope, Dim? axis)
    {
        var member = Plain(subscript, scope) ?? new Member(Whole(subscript, scope, axis));
        if (member.Label is not null || axis is null) return member;
        if (member.Number >= 1 && member.Number <= axis.Members.Length) return axis.Members[(int)member.Number - 1];
        var side = member.Number < 1 ? $"before '{axis.Members[0]}'" : $"after '{axis.Members[^1]}'";
        throw new ModelException($"The index is out of range: it falls {side}.", subscript.Place);
    }

    public Domain DomainOf(Syntax syntax, Scope? scope) => syntax switch
    {
        NameSyntax name when IsDim(name) => Named(name.Text),
        RangeSyntax range => Range(range, scope),
        ListSyntax list => Listed(list, scope),
        NameSyntax name => throw new ModelException(
            $"There is no dim named '{name.Text}'.{Spelling.Suggest(name.Text, written.Keys)}", name.Place),
        _ => throw new ModelException("Expected a dim, a range such as 1..20, or a list of members.", syntax.Place),
    };

    private static string? LabelText(Syntax syntax) =>
        syntax is NameSyntax { IsPlain: true } name ? name.Text : (syntax as TextSyntax)?.Text;

    private HashSet<long> Numbers()
    {
        foreach (var (name, (place, _)) in written) expander.Budget.SpendTerms(Named(name).Count, place);
        return [.. written.Keys.SelectMany(name => Named(name).Members).Where(m => m.Label is null).Select(m => m.Number)];
    }

    private void DeclareLabels(string name, Syntax members)
    {
        var items = members is ListSyntax ? members.Parts : [members];
        if (items.IsEmpty || IsDim(members) || items.Any(item => LabelText(item) is null)) return;
        var seen = new HashSet<string>();
        foreach (var item in items)
        {
            if (!seen.Add(LabelText(item)!))
                throw new ModelException($"The label '{LabelText(item)}' is given twice.", item.Place);
        }

        if (members is NameSyntax lone && expander.IsParameter(lone.Text))
            throw new ModelException($"'{lone.Text}' is a param. For a dim of that size, write 1..{lone.Text}.", lone.Place);

        var dim = new Dim(items.Select(item => LabelText(item)!));
        domains[name] = Domain.Of(dim.Members);
        foreach (var member in dim.Members)
        {
            if (!labels.TryAdd(member.Label!, [member])) labels[member.Label!].Add(member);
        }
    }

    private Domain Listed(ListSyntax list, Scope? scope)
    {
        var members = new List<Member>();
        foreach (var item in list.Parts)
        {
            members.AddRange(item is RangeSyntax range ? Range(range, scope).Members : [MemberOf(item, scope, null)]);
            if (members.Count > Limits.ArrayElements) throw Budget.TooManyElements(item.Place);
        }

        expander.Budget.SpendTerms(members.Count, list.Place);
        return members.CountBy(member => member.ToString()).FirstOrDefault(pair => pair.Value > 1).Key is { } twice
            ? throw new ModelException($"The member '{twice}' is given twice.", list.Place)
            : Domain.Of([.. members]);
    }

    private Domain Range(RangeSyntax range, Scope? scope)
    {
        string[] ends = [.. range.Parts.Select(end => Plain(end, scope)?.Label).OfType<string>()];
        var axis = ends.Length == 0 ? null : Labelled(ends[0]).Select(member => member.Dim!)
            .Where(dim => dim.Find(ends[^1]) is not null).MaxBy(dim => dim.Members.Length)
            ?? throw new ModelException($"No dim holds both '{ends[0]}' and '{ends[^1]}'.", range.Place);
        long End(Syntax end) => Plain(end, scope)?.Label is { } label ? axis!.Find(label)!.Value.Number : Whole(end, scope, axis);

        long first = End(range.Parts[0]), last = End(range.Parts[1]);
        if (last - first >= Limits.ArrayElements) throw Budget.TooManyElements(range.Place);
        var count = (int)Math.Max(0, last - first + 1);
        if (axis is null) return new Domain(count, i => new Member(first + i));
        return count == 0 || (first >= 1 && last <= axis.Members.Length)
            ? new Domain(count, i => axis.Members[(int)first + i - 1])
            : throw new ModelException($"The range runs outside '{axis.Members[0]}' to '{axis.Members[^1]}'.", range.Place);
    }

    private long Whole(Syntax syntax, Scope? scope, Dim? axis)
    {
        var value = expander.Constant(syntax, scope, "an array's size or index", axis);
        return Math.Abs(value - Math.Round(value)) < 1e-9 && Math.Abs(value) <= Limits.Count
            ? (long)Math.Round(value)
            : throw new ModelException($"An index must be a whole number, but this is {ExprText.Write(value)}.", syntax.Place);
    }
}
