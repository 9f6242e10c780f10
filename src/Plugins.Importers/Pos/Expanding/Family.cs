namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>
/// All that is declared under one name: a scalar, the elements of an array, or both. Where statements overlap, the one
/// that declares a part of the other's elements wins, so the order of lines does not matter.
/// </summary>
internal sealed class Family
{
    private readonly Dictionary<string, (DeclarationStatement Statement, Element Element)> winners = [];
    private readonly Dictionary<string, List<(DeclarationStatement Statement, Element Element)>> contested = [];
    private readonly Dictionary<DeclarationStatement, Extent> extents = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<int, Dim?> axes = [];

    public Family(Expander expander, IEnumerable<DeclarationStatement> statements)
    {
        foreach (var statement in statements)
        {
            extents[statement] = new Extent(expander, statement.Head);
            foreach (var element in extents[statement].Elements) Claim(statement, element);
        }

        var parts = new Dictionary<(Extent, Extent), bool>();
        foreach (var (name, claims) in contested) Settle(name, claims, parts);
        if (extents.Count > 1) RefuseStrays(expander.Dims);
        Elements = [.. extents.Keys.SelectMany(Listed).Select(claim => claim.Element).Where(element => !element.Members.IsEmpty)];
    }

    /// <summary>The elements of the array, without the scalar.</summary>
    public ImmutableArray<Element> Elements { get; }

    /// <summary>The dim along an axis, if all its members are labels. Of several, the largest.</summary>
    public Dim? Axis(int axis) => axes.GetValueOrDefault(axis);

    public (DeclarationStatement Statement, Element Element)? Find(string name) =>
        winners.TryGetValue(name, out var winner) ? winner : null;

    /// <summary>What stands at a statement's position in the model. An override takes the place of what it overrides.</summary>
    public IEnumerable<(DeclarationStatement Statement, Element Element)> Listed(DeclarationStatement statement) =>
        extents[statement].Elements
            .Where(element => !contested.TryGetValue(element.Name, out var claims) || claims[^1].Element == element)
            .Select(element => winners[element.Name]);

    private void Claim(DeclarationStatement statement, Element element)
    {
        if (!winners.TryAdd(element.Name, (statement, element)))
        {
            contested.TryAdd(element.Name, [winners[element.Name]]);
            contested[element.Name].Add((statement, element));
        }

        for (var axis = 0; axis < element.Members.Length; axis++)
        {
            var dim = element.Members[axis].Dim;
            if (!axes.TryGetValue(axis, out var known) || dim is null || dim.Members.Length > known?.Members.Length)
                axes[axis] = dim;
        }
    }

    private void Settle(
        string name, List<(DeclarationStatement Statement, Element Element)> claims, Dictionary<(Extent, Extent), bool> parts)
    {
        claims.Sort((a, b) => (a.Element.Extent.Elements.Count, a.Statement.Head.Place.Line)
            .CompareTo((b.Element.Extent.Elements.Count, b.Statement.Head.Place.Line)));
        var (statement, element) = winners[name] = claims[0];
        foreach (var other in claims.Skip(1))
        {
            var pair = (element.Extent, other.Element.Extent);
            if (!parts.TryGetValue(pair, out var isPart)) parts[pair] = isPart = element.Extent.IsPartOf(other.Element.Extent);
            if (isPart && statement.Keyword == other.Statement.Keyword) continue;
            var places = new[] { statement.Head.Place, other.Statement.Head.Place }.OrderBy(place => place.Line).ToList();
            throw new ModelException($"'{name}' is declared twice; first on line {places[0].Line}.", places[1]);
        }
    }

    // Beside S[age], a statement for S[21] is a slip unless some dim has a 21.
    private void RefuseStrays(Dims dims)
    {
        foreach (var axis in axes.Keys)
        {
            var reaching = extents.Values.Where(extent => axis < extent.Written.Length).ToList();
            if (!reaching.Select(e => e.Written[axis]).Any(s => dims.IsDim(s is BinderSyntax ? s.Parts[0] : s))) continue;
            if (reaching.SelectMany(extent => extent.Elements).FirstOrDefault(e => !dims.Holds(e.Members[axis])) is { } stray)
            {
                throw new ModelException(
                    $"The index of '{stray.Name}' is out of range: no dim has the member {stray.Members[axis]}.",
                    stray.Extent.Written[axis].Place);
            }
        }
    }
}
