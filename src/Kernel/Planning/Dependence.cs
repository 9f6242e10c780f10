namespace PoissonPlatform.Kernel.Planning;

/// <summary>Tells which expressions depend on something, directly or through any chain of definitions.</summary>
internal sealed class Dependence
{
    private readonly Func<Expr, bool> isSource;
    private readonly HashSet<string> dependent = [];

    public Dependence(IEnumerable<(string Name, Expr Value)> definitions, Func<Expr, bool> isSource)
    {
        this.isSource = isSource;
        var readers = new Dictionary<string, List<string>>();
        var found = new Stack<string>();
        foreach (var (name, value) in definitions)
        {
            foreach (var node in value.Walk())
            {
                if (isSource(node) && dependent.Add(name)) found.Push(name);
                if (node is not Reference reference) continue;
                if (!readers.TryGetValue(reference.Name, out var list)) readers[reference.Name] = list = [];
                list.Add(name);
            }
        }

        while (found.TryPop(out var name))
        {
            foreach (var reader in readers.GetValueOrDefault(name) ?? [])
            {
                if (dependent.Add(reader)) found.Push(reader);
            }
        }
    }

    /// <summary>Dependence through a model's formulas and flow rates.</summary>
    public static Dependence Through(Model model, Func<Expr, bool> isSource) =>
        new(model.Formulas.Select(f => (f.Name, f.Value)).Concat(model.Flows.Select(f => (f.Name, f.Rate))), isSource);

    /// <summary>Dependence on what changes between jumps: the time, the past, and whatever a deterministic flow moves.</summary>
    public static Dependence OnMotion(Model model)
    {
        HashSet<string> moving =
            [.. model.Flows.Where(flow => flow.Timing is null).SelectMany(flow => flow.Sources.Concat(flow.Targets))
                .Select(term => term.State)];
        return Through(model, node =>
            node is Now or Call { Function: Function.Lag } || (node is Reference reference && moving.Contains(reference.Name)));
    }

    public bool Holds(Expr expr) =>
        expr.Contains(node => isSource(node) || (node is Reference reference && dependent.Contains(reference.Name)));
}
