namespace PoissonPlatform.Plugins.Importers;

/// <summary>What the names of a model stand for, to follow an expression through them.</summary>
internal sealed class Definitions(Model model)
{
    private readonly Dictionary<string, Declaration> declared =
        model.Declarations.DistinctBy(d => d.Name).ToDictionary(d => d.Name);
    private readonly HashSet<string> set =
        [.. model.Events.SelectMany(e => e.Actions).OfType<Assignment>().Select(a => a.Target)];

    public Declaration? Find(string name) => declared.GetValueOrDefault(name);

    public bool IsSetByEvent(string name) => set.Contains(name);

    /// <summary>What a formula's or a flow's name stands for at all times.</summary>
    public Expr? Formula(string name) =>
        Find(name) switch { Formula formula => formula.Value, Flow flow => flow.Rate, _ => null };

    /// <summary>What any name stands for at the start.</summary>
    public Expr? AtStart(string name) =>
        Find(name) switch { Parameter p => p.Value, State state => state.Start, _ => Formula(name) };

    /// <summary>Whether an expression can change during a replication.</summary>
    public bool Varies(Expr expr) => Reach(expr, Formula).Any(node =>
        node is Now or Draw || (node is Reference read && (Find(read.Name) is State or Noise || IsSetByEvent(read.Name))));

    /// <summary>For each state, the terms that add up to its rate of change.</summary>
    public static ILookup<string, Expr> Changes(IEnumerable<Flow> flows) => (
        from flow in flows
        from term in flow.Targets.Concat(flow.Sources.Select(source => source with { Amount = -source.Amount }))
        select (term.State, Change: term.Amount * new Reference(flow.Name))).ToLookup(pair => pair.State, pair => pair.Change);

    /// <summary>The nodes of an expression and of all the definitions behind it. Loops and long chains do no harm.</summary>
    public static IEnumerable<Expr> Reach(Expr expr, Func<string, Expr?> definition)
    {
        var seen = new HashSet<string>();
        var pending = new Stack<Expr>([expr]);
        while (pending.TryPop(out var node))
        {
            yield return node;
            foreach (var argument in node.Arguments) pending.Push(argument);
            if (node is Reference read && seen.Add(read.Name) && definition(read.Name) is { } behind) pending.Push(behind);
        }
    }
}
