using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Planning;

/// <summary>What each name of a model is: a constant, a formula, or a slot in a replication's values.</summary>
internal sealed class Scope
{
    public const int TimeSlot = 0;

    private readonly Dictionary<string, Declaration> declarations;
    private readonly Dictionary<string, double> constants = [];
    private readonly Dictionary<string, int> slots = [];
    private readonly StartCompiler atStart;

    /// <summary>The start time and step are null while the planner is still finding them.</summary>
    public Scope(Model model, bool countsAreWhole, double? start = null, double? step = null)
    {
        (CountsAreWhole, Start, Step) = (countsAreWhole, start, step);
        declarations = model.Declarations.ToDictionary(declaration => declaration.Name);
        atStart = new StartCompiler(new Tape(), this);

        var assigned = Assigned(model);
        foreach (var parameter in model.Parameters)
        {
            if (!assigned.Contains(parameter.Name) && atStart.Resolve(parameter.Name).Constant is { } value)
                constants[parameter.Name] = value;
        }

        SlotNames = ["t", .. model.Declarations.SelectMany(SlotsOf).Order(StringComparer.Ordinal)];
        for (var slot = TimeSlot + 1; slot < SlotNames.Length; slot++) slots[SlotNames[slot]] = slot;
    }

    /// <summary>False under the deterministic model, where stocks hold real amounts.</summary>
    public bool CountsAreWhole { get; }

    public double? Start { get; }

    public double? Step { get; }

    /// <summary>The name in each slot. They are in name order, so the order of declarations changes nothing.</summary>
    public ImmutableArray<string> SlotNames { get; }

    public Declaration this[string name] => declarations[name];

    /// <summary>The names that something may set during a replication.</summary>
    public static HashSet<string> Assigned(Model model) =>
    [
        .. model.Events.SelectMany(e => e.Actions).OfType<Assignment>().Select(set => set.Target),
        .. model.Processes.SelectMany(process => process.Sets),
    ];

    public Declaration? Find(string name) => declarations.GetValueOrDefault(name);

    public int Slot(string name) => slots[name];

    public double? Constant(string name) => constants.TryGetValue(name, out var value) ? value : null;

    /// <summary>What a formula's or a flow's name stands for.</summary>
    public Expr? Formula(string name) =>
        Find(name) switch { Formula formula => formula.Value, Flow flow => flow.Rate, _ => null };

    /// <summary>Whether a name holds entities: a stock, a stage or a queue.</summary>
    public bool IsCounted(string name) => Find(name) is Stage or ServiceQueue or State { Kind: StateKind.Stock };

    /// <summary>An expression's value, if it is the same at all times and in all replications.</summary>
    public double? Constant(Expr expr) => expr is Number number ? number.Value : new Folder(this).Compile(expr).Constant;

    /// <summary>An expression's value at the start, if that is the same in all replications.</summary>
    public double? AtStart(Expr expr)
    {
        lock (atStart) return atStart.Compile(expr).Constant;
    }

    private IEnumerable<string> SlotsOf(Declaration declaration) => declaration switch
    {
        ServiceQueue queue => [queue.Name, .. ServiceQueue.Statistics.Select(statistic => $"{queue.Name}.{statistic}")],
        State or Stage or Noise or Parameter when !constants.ContainsKey(declaration.Name) => [declaration.Name],
        _ => [],
    };

    private sealed class Folder(Scope scope) : ExprCompiler(new Tape(), scope)
    {
        protected override Wire Unsupported(Expr expr) => Time();
    }
}
