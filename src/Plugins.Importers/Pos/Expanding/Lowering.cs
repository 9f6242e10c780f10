namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Turns syntax into the model's expressions, for one value of each index.</summary>
internal sealed class Lowering(Expander expander)
{
    private readonly CallLowering calls = new(expander);

    /// <summary>How often an index has been read as a number. A change shows that an expression depends on one.</summary>
    public long IndexReads { get; private set; }

    /// <summary>The expression. A label counts as its position along <paramref name="axis"/>, or else in its own dim.</summary>
    public Expr Lower(Syntax syntax, Scope? scope, Dim? axis = null)
    {
        expander.Budget.SpendTerms(1, syntax.Place);
        Budget.EnsureStack(syntax.Place);
        return syntax switch
        {
            NumberSyntax literal => literal.Number,
            NameSyntax { IsPlain: true } name when Undeclared(name, scope, axis) is { } meaning =>
                meaning with { Place = name.Place },
            NameSyntax name => new Reference(NameOf(name, scope)) { Place = name.Place },
            OperatorSyntax operation => Operation(operation, scope, axis),
            CallSyntax call => calls.Lower(call, scope, axis),
            TextSyntax => throw new ModelException(
                "Text in double quotes is not a number. A name with spaces goes in backticks.", syntax.Place),
            ListSyntax => throw new ModelException(
                "One value is needed here, not a list. Group with ( ), and write a decimal with a point.", syntax.Place),
            _ => throw new ModelException(
                "One value is needed here. To add up a range, write sum(i in 1..n, X[i]).", syntax.Place),
        };
    }

    /// <summary>The flat name. Members that are <paramref name="given"/> stand in for the subscripts that run.</summary>
    public string NameOf(NameSyntax name, Scope? scope, ImmutableArray<Member> given = default)
    {
        var flat = name.Parts.IsEmpty ? Scalar(name) : Element(name, scope, given);
        if (name.Statistic is not null) flat = $"{flat}.{name.Statistic}";
        expander.Budget.SpendName(flat, name.Place);
        return flat;
    }

    /// <summary>The array of this name, among the model's own parts or else its outputs.</summary>
    public Family? ArrayOf(string name) =>
        expander.FamilyOf(name, output: false) is { Elements.IsEmpty: false } array ? array
        : expander.FamilyOf(name, output: true) is { Elements.IsEmpty: false } outputs ? outputs : null;

    private string Scalar(NameSyntax name)
    {
        var text = name.Text;
        if (expander.FamilyOf(text, output: false) is not { Elements.IsEmpty: false } array || array.Find(text) is not null)
            return text;
        return expander.FamilyOf(text, output: true)?.Find(text) is not null ? text : throw new ModelException(
            $"'{text}' is an array. Pick an element, as in {array.Elements[0].Name}, or add them up with sum({text}).",
            name.Place);
    }

    private string Element(NameSyntax name, Scope? scope, ImmutableArray<Member> given)
    {
        var array = ArrayOf(name.Text) ?? throw new ModelException(expander.IsDeclared(name.Text)
            ? $"'{name.Text}' has no elements, so it takes no index."
            : $"'{name.Text}' is not declared.{Spelling.Suggest(name.Text, expander.Names)}", name.Place);
        var members = new List<Member>(name.Parts.Length);
        foreach (var part in name.Parts)
        {
            if (part is FilterSyntax) continue;
            var runs = !given.IsDefault && (part is BinderSyntax or RangeSyntax or ListSyntax || expander.Dims.IsDim(part));
            members.Add(runs ? given[members.Count] : expander.Dims.MemberOf(part, scope, array.Axis(members.Count)));
        }

        var flat = Pos.Element.Spell(name.Text, members);
        if ((array.Find(flat) ?? expander.FamilyOf(name.Text, output: true)?.Find(flat)) is { } found) return found.Element.Name;

        var (first, last) = (array.Elements[0], array.Elements[^1]);
        var wanted = first.Members.Length == 1 ? "1 index" : $"{first.Members.Length} indices";
        throw new ModelException(first.Members.Length == members.Count
            ? $"The index of {flat} is out of range: the array runs from {first.Name} to {last.Name}."
            : $"'{name.Text}' takes {wanted}, as in {first.Name}.",
            name.Place);
    }

    private Expr? Undeclared(NameSyntax name, Scope? scope, Dim? axis)
    {
        if (Scope.Find(scope, name.Text) is not null) return Position(expander.Dims.Plain(name, scope)!.Value, axis);
        if (name is { Quoted: false, Text: "t" }) return new Now();
        if (name is { Quoted: false, Text: "dt" }) return new TimeStep();
        if (expander.FamilyOf(name.Text, output: false) is not null) return null;
        if (axis?.Find(name.Text) is { } along) return Position(along, axis);
        if (expander.IsDeclared(name.Text)) return null;
        if (expander.Dims.Labelled(name.Text) is [var member, ..] members)
        {
            return members.All(other => other.Number == member.Number) ? Position(member, null) : throw new ModelException(
                $"The label '{name.Text}' has different positions in different dims, so it is no one number.", name.Place);
        }

        if (expander.Dims.IsDim(name))
        {
            throw new ModelException(
                $"'{name.Text}' is a dim, and no index runs through it here. Write sum(i in {name.Text}, ...).", name.Place);
        }

        return name.Quoted
            ? null
            : name.Text switch { "pi" => new Number(Math.PI), "infinity" => new Number(double.PositiveInfinity), _ => null };
    }

    private Number Position(Member member, Dim? axis)
    {
        IndexReads++;
        return new Number(member.Label is not null && axis?.Find(member.Label) is { } along ? along.Number : member.Number);
    }

    private Expr Operation(OperatorSyntax operation, Scope? scope, Dim? axis)
    {
        if (operation.Function is >= Function.Less and <= Function.NotEqual && scope is not null
            && operation.Parts.FirstOrDefault(part => part is NameSyntax { IsPlain: true } name
                && Scope.Find(scope, name.Text)?.Member.Label is not null) is { } index)
        {
            var labels = operation.Parts.Select(part => expander.Dims.Plain(part, scope)?.Label).ToList();
            if (operation.Function is Function.Equal or Function.NotEqual && !labels.Contains(null))
            {
                IndexReads++;
                var holds = operation.Function == Function.Equal ? labels[0] == labels[1] : labels[0] != labels[1];
                return new Number(holds ? 1 : 0) { Place = operation.Place };
            }

            axis = expander.Dims.Plain(index, scope)!.Value.Dim;
        }

        if (operation.Function == Function.Not) RefuseNotMinus(operation.Place);
        var operands = operation.Parts.Select(part => Lower(part, scope, axis));
        return new Call(operation.Function, [.. operands]) { Place = operation.Place };
    }

    // Where 'not' is also a name, "not - 1" has two readings.
    private void RefuseNotMinus(Place place)
    {
        if (expander.IsDeclaredBare("not") && place.LineText.AsSpan(place.Column + 2).TrimStart().StartsWith('-'))
            throw new ModelException("'not' could be the operator or the name. Write not (-x), or the name in backticks.", place);
    }
}
