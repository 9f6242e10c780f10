using PoissonPlatform.Plugins.Importers.Infix;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>Finds the elements that a name means within one equation.</summary>
internal sealed class Subscripts(Equation equation)
{
    private static readonly Syntax All = new(Form.Star, "");

    /// <summary>
    /// The value of the element named. An index that is computed chooses as the model runs; out of range it gives 0.
    /// </summary>
    public Expr Select(Variable variable, Syntax name, Func<int, Expr> value)
    {
        var subscripts = Of(variable, name);
        var indices = subscripts.Select((subscript, d) => Index(variable, subscripts, d)).ToList();
        Expr From(ImmutableList<int> chosen)
        {
            using var level = equation.File.Sketch.Budget.Enter(equation.Place);
            if (chosen.Count == indices.Count) return value(variable.Element(chosen));
            var (index, size) = (indices[chosen.Count], variable.Dimensions[chosen.Count].Size);
            if (index is Number { Value: var known })
                return known >= 1 && known < size + 1 ? From(chosen.Add((int)known - 1)) : 0;
            var whole = new Call(Function.Floor, equation.Shared(index));
            return new Call(
                Function.Add, [.. Enumerable.Range(0, size).Select(i => Builtins.If(whole.Is(i + 1), From(chosen.Add(i)), 0))]);
        }

        return From([]);
    }

    /// <summary>The equation once for each element that the argument of an array function runs over.</summary>
    public IEnumerable<Equation> Spread(Syntax argument)
    {
        OrderedDictionary<string, Member[]> axes = [];
        new Subscripts(equation with { Axes = [] }).Gather(argument, axes);
        if (axes.Values.Aggregate(1.0, (count, axis) => count * axis.Length) > Limits.ArrayElements)
            throw equation.Mistake($"an array function runs past the limit on array elements, {Limits.ArrayElements}");
        IEnumerable<ImmutableDictionary<string, Member>> points = [ImmutableDictionary<string, Member>.Empty];
        foreach (var (key, members) in axes)
            points = points.SelectMany(point => members.Select(member => point.Add(key, member)));
        return points.Select(point => equation with { Axes = point });
    }

    /// <summary>What a dimension's name or an element's label is worth as a number, from 0.</summary>
    public int? Position(string name) => equation.File.Dimension(name) is { } dimension ? Current(dimension, 0)?.Index
        : equation.Members.Select(member => member.Dimension).Concat(equation.File.Dimensions)
            .Select(each => each.Find(name)).FirstOrDefault(found => found is not null);

    private void Gather(Syntax syntax, OrderedDictionary<string, Member[]> axes)
    {
        if (syntax is { Form: Form.Call, Parts.Length: 1 } && XmileBuiltins.Reduces(Identifier.Key(syntax.Text))) return;
        if (syntax.Form == Form.Name && equation.Module.Find(syntax.Text) is { } variable)
        {
            var subscripts = Of(variable, syntax);
            for (var d = 0; d < subscripts.Length; d++)
            {
                if (Axis(variable, subscripts, d) is var (key, members)) axes.TryAdd(key, members());
            }
        }

        foreach (var part in syntax.Parts) Gather(part, axes);
    }

    private ImmutableArray<Syntax> Of(Variable variable, Syntax name) =>
        name.Parts.Length == variable.Dimensions.Length ? name.Parts
        : name.Parts.IsEmpty ? [.. variable.Dimensions.Select(d => equation.Axes is null ? new Syntax(Form.Name, d.Name) : All)]
        : throw equation.Mistake(
            $"'{name.Text}' has {variable.Dimensions.Length} dimensions, but {name.Parts.Length} subscripts");

    // Stars in one dimension run together across the arrays of an argument, so SUM(a[*] * b[*]) is a dot product.
    private (string Key, Func<Member[]> Members)? Axis(Variable variable, ImmutableArray<Syntax> subscripts, int d)
    {
        var (subscript, own) = (subscripts[d], variable.Dimensions[d]);
        var named = subscript is { Form: Form.Star or Form.Name, Parts: [] } ? equation.File.Dimension(subscript.Text) : null;
        if (subscript.Form == Form.Star && subscript.Text != "" && named is null)
            throw equation.Mistake($"there is no dimension '{subscript.Text}'");
        var turn = Enumerable.Range(0, d).Count(e => variable.Dimensions[e] == own && subscripts[e].Form == subscript.Form);
        Member[] Run(Dimension along, int first, int last) =>
            [.. Enumerable.Range(first, last - first + 1).Select(i => new Member(along, i))];

        if (subscript.Form == Form.Range)
        {
            return subscript.Parts.Select(end => Single(own, end)).ToList() is [Number first, Number last]
                && first.Value >= 1 && first.Value <= last.Value && last.Value <= own.Size
                ? ($"{own.Name} {turn} {first} {last}", () => Run(own, (int)first.Value - 1, (int)last.Value - 1))
                : throw equation.Mistake($"a range must run upwards between two elements of '{own.Name}'");
        }

        var along = named ?? own;
        var isFree = named is not null && own.Find(subscript.Text) is null && Current(named, 0) is null;
        return subscript.Form == Form.Star || isFree ? ($"{along.Name} {turn}", () => Run(along, 0, along.Size - 1)) : null;
    }

    private Expr Index(Variable variable, ImmutableArray<Syntax> subscripts, int d)
    {
        var (subscript, own) = (subscripts[d], variable.Dimensions[d]);
        if (Axis(variable, subscripts, d) is var (key, _))
        {
            return equation.Axes?.TryGetValue(key, out var reached) == true ? Match(own, reached)
                : subscript.Form != Form.Range && Current(own, 0) is { } here ? Match(own, here)
                : Related(own)
                    ?? throw equation.Mistake($"'{variable.Name}' needs an element of '{own.Name}', or a function such as SUM");
        }

        if (subscript is not { Form: Form.Name, Parts: [] } || own.Find(subscript.Text) is not null
            || equation.File.Dimension(subscript.Text) is not { } named) return Single(own, subscript);
        var turn = subscripts.Take(d).Count(earlier => equation.File.Dimension(earlier.Text) == named);
        return Match(own, (Current(named, turn) ?? Current(named, 0))!.Value);
    }

    private Expr Single(Dimension own, Syntax subscript)
    {
        if (subscript is { Form: Form.Name, Parts: [] } && own.Find(subscript.Text) is { } at) return at + 1;
        if (subscript.Form == Form.Name && equation.Module.Find(subscript.Text) is null
            && !equation.Module.Arguments.ContainsKey(Identifier.Key(subscript.Text))
                && !equation.File.Builtins.IsValue(subscript.Text))
            throw equation.Mistake($"'{subscript.Text}' is no element of '{own.Name}'");
        if (subscript.Form == Form.Number && !(subscript.Value >= 1 && subscript.Value <= own.Size))
            throw equation.Mistake($"'{own.Name}' has no element {ExprText.Write(subscript.Value)}");
        var index = equation.Lower(subscript);
        return index.Contains(node => node is Reference or TimeStep) ? index : equation.File.Sketch.Constant(index) ?? index;
    }

    // An equation over a subrange reads the same label of the whole dimension.
    private Expr? Related(Dimension own) =>
        equation.Members.Select(member => own.Find(member.Label)).OfType<int>().ToList() is [var only] ? only + 1 : (Expr?)null;

    private Expr Match(Dimension own, Member member) => 1 + (own == member.Dimension ? member.Index
        : own.Find(member.Label) ?? (own.Size == member.Dimension.Size ? member.Index
        : throw equation.Mistake($"'{member.Label}' is no element of '{own.Name}'")));

    private Member? Current(Dimension dimension, int turn) =>
        equation.Members.Where(member => member.Dimension == dimension).Skip(turn).Cast<Member?>().FirstOrDefault();
}
