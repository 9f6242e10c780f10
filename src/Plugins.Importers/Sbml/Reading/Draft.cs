namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>The parts of a model, as the translation gathers them.</summary>
internal sealed class Draft
{
    private const int MostNamed = 5;

    private readonly List<Declaration> declarations = [];
    private readonly OrderedDictionary<string, List<string>> warnings = [];

    public List<ModelEvent> Events { get; } = [];

    public List<Output> Outputs { get; } = [];

    public IEnumerable<Flow> Flows => declarations.OfType<Flow>();

    /// <summary>Declares something, and gives the expression that reads it.</summary>
    public Reference Add(Declaration declaration, Place? place)
    {
        declarations.Add(declaration with { Place = place });
        return new Reference(declaration.Name);
    }

    /// <summary>Warns once for all the names that share a cause.</summary>
    public void Warn(string cause, string name)
    {
        warnings.TryAdd(cause, []);
        warnings[cause].Add($"'{name}'");
    }

    public Model Into(Model model) => model with
    {
        Parameters = [.. declarations.OfType<Parameter>()],
        States = [.. declarations.OfType<State>()],
        Formulas = [.. declarations.OfType<Formula>()],
        Flows = [.. Flows],
        Events = [.. Events],
        Outputs = [.. Outputs],
        Warnings = [.. model.Warnings, .. warnings.Select(warning => $"{warning.Key}: {Listed(warning.Value)}.")],
    };

    private static string Listed(List<string> names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");
}
