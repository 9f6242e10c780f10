namespace PoissonPlatform.Kernel.Checking;

/// <summary>The declared names of a model. Gathering them reports those that are declared twice.</summary>
internal sealed class Names
{
    private readonly Dictionary<string, Declaration> declared = [];
    private readonly Dictionary<string, Declaration> outputs = [];

    public Names(Model model, Findings findings)
    {
        foreach (var declaration in model.Declarations) Declare(declared, declaration, findings);
        foreach (var output in model.Outputs) Declare(outputs, output, findings);
        foreach (var queue in model.Queues)
        {
            foreach (var clash in Statistics(queue).Select(Find).OfType<Declaration>())
                findings.Add(clash.Place, $"'{clash.Name}' is already a statistic of queue '{queue.Name}'.");
        }
    }

    public IEnumerable<Declaration> All => declared.Values;

    /// <summary>All that an expression may read.</summary>
    public IEnumerable<string> Readable =>
        declared.Keys.Concat(All.OfType<ServiceQueue>().SelectMany(Statistics));

    public Declaration? Find(string name) => declared.GetValueOrDefault(name);

    public bool IsOutput(string name) => outputs.ContainsKey(name);

    /// <summary>What is declared under the part of a name before its last dot.</summary>
    public Declaration? BeforeDot(string name) => name.LastIndexOf('.') is > 0 and var dot ? Find(name[..dot]) : null;

    public bool IsStatistic(string name) => BeforeDot(name) is ServiceQueue queue && Statistics(queue).Contains(name);

    private static IEnumerable<string> Statistics(ServiceQueue queue) =>
        ServiceQueue.Statistics.Select(each => $"{queue.Name}.{each}");

    private static void Declare(Dictionary<string, Declaration> names, Declaration declaration, Findings findings)
    {
        if (string.IsNullOrWhiteSpace(declaration.Name))
            findings.Add(declaration.Place, $"A {Wording.Kind(declaration)} has no name.");
        else if (!names.TryAdd(declaration.Name, declaration)) Twice(names[declaration.Name], declaration, findings);
    }

    private static void Twice(Declaration first, Declaration second, Findings findings)
    {
        if (second.Place?.Line < first.Place?.Line) (first, second) = (second, first);
        var where = first.Place is null ? "" : $" on line {first.Place.Line}";
        findings.Add(second.Place, $"'{second.Name}' is declared twice; first as {Wording.Owner(first)}{where}.");
    }
}
