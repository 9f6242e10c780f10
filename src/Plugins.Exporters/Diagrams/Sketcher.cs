namespace PoissonPlatform.Plugins.Exporters.Diagrams;

/// <summary>Finds a model's parts, what runs each under the model's method, and the arrows between them.</summary>
internal sealed class Sketcher
{
    /// <summary>Past this many flows and formulas, constants would hide the structure, and are left out.</summary>
    private const int MostWithConstants = 12;

    private readonly Model model;
    private readonly HashSet<string> real;
    private readonly List<Part> parts = [];
    private readonly Dictionary<string, int> numbers = [];
    private readonly List<Arrow> arrows = [];

    private Sketcher(Model model)
    {
        this.model = model;
        var quantitiesAreReal = model.Method is null or Method.Ode;
        real = [.. model.States.Where(s => s.Kind == StateKind.Level || (s.Kind == StateKind.Quantity && quantitiesAreReal))
            .Select(s => s.Name)];
    }

    public static Diagram Of(Model model)
    {
        var sketcher = new Sketcher(model);
        sketcher.AddParts();
        sketcher.AddPipes();
        sketcher.AddInfluences();
        return new Diagram(model.Name, sketcher.parts, sketcher.arrows);
    }

    private static string Family(string name) => name.EndsWith(']') && name.IndexOf('[') is > 0 and var at ? name[..at] : name;

    private void AddParts()
    {
        var read = model.Expressions().Where(e => e.Owner is Flow or Formula or Stage or ServiceQueue or ModelEvent)
            .SelectMany(e => Reads(e.Expr)).ToHashSet();
        var set = model.Events.SelectMany(e => e.Actions).OfType<Assignment>().Select(action => action.Target).ToHashSet();
        var isSmall = model.Flows.Concat<Declaration>(model.Formulas).DistinctBy(d => Family(d.Name))
            .Count() <= MostWithConstants;
        var shown = model.Declarations.Where(d => d switch
        {
            Parameter => set.Contains(d.Name) || (isSmall && read.Contains(d.Name)),
            Formula or Table or Noise => read.Contains(d.Name),
            _ => true,
        });

        foreach (var family in shown.GroupBy(d => Family(d.Name)))
            numbers[family.Key] =
                Add(Describe(family.First(), family.Key) with { Elements = family.Count(), Line = family.First().Place?.Line });
    }

    private Part Describe(Declaration declaration, string name) => declaration switch
    {
        State when real.Contains(declaration.Name) => new(name, Shape.Level, Mechanism.Continuous, "level"),
        State when model.Processes.Any(process => process.Name == name) => new(name, Shape.Stock, Mechanism.Entities, "process"),
        State => new(name, Shape.Stock, Caption: "stock"),
        Stage stage => Realisation(stage) is var by && by == "entities"
            ? new(name, Shape.Stage, Mechanism.Entities, by)
            : new(name, Shape.Stage, Mechanism.Delay, by),
        ServiceQueue => new(name, Shape.Queue, model.Method == Method.Ode ? Mechanism.Continuous : Mechanism.Entities, "queue"),
        Flow flow => Valve(flow, name),
        Parameter => new(name, Shape.Constant),
        _ => new(name, Shape.Formula, Caption: declaration switch { Noise => "noise", Table => "table", _ => "" }),
    };

    private string Realisation(Stage stage) => model.Method switch
    {
        null => stage.Realisation ?? "buffer",
        Method.Poisson or Method.Ode => "buffer",
        Method.Markov => "chain",
        _ => "entities",
    };

    private Part Valve(Flow flow, string name)
    {
        var method = !flow.IsRandom(real) ? Method.Ode
            : model.Method ?? (flow.Timing == FlowTiming.Ssa ? Method.Ssa : Method.Poisson);
        var mechanism = method switch
        {
            Method.Ode => Mechanism.Continuous,
            Method.Poisson or Method.Bernoulli => Mechanism.Sliced,
            Method.Entities => Mechanism.Entities,
            _ => Mechanism.Ssa,
        };
        return new Part(name, Shape.Valve, mechanism, method == Method.Ode ? "continuous" : method.ToString().ToLowerInvariant());
    }

    private void AddPipes()
    {
        var pipes = new List<(int? From, int? To)>();
        foreach (var flow in model.Flows)
        {
            pipes.AddRange(
                flow.Sources.Select(term => Find(term.State)).DefaultIfEmpty().Select(source => (source, Find(flow.Name))));
            pipes.AddRange(
                flow.Targets.Select(term => Find(term.State)).DefaultIfEmpty().Select(target => (Find(flow.Name), target)));
        }

        pipes.AddRange(model.Stages.Select(stage => (Find(stage.Name), Find(stage.Target))));
        foreach (var queue in model.Queues)
            pipes.AddRange(((string?[])[queue.Overflow, queue.Impatient]).OfType<string>().Prepend(queue.Target)
                .Select(to => (Find(queue.Name), Find(to))));

        foreach (var (from, to) in pipes.Distinct()) arrows.Add(new Arrow(from ?? Cloud(), to ?? Cloud(), IsPipe: true));
    }

    private void AddInfluences()
    {
        var drawn = arrows.Select(arrow => (arrow.From, arrow.To)).ToHashSet();
        void Link(int? from, int? to)
        {
            if (from is { } a && to is { } b && a != b && drawn.Add((a, b))) arrows.Add(new Arrow(a, b, IsPipe: false));
        }

        // The events of an array share their statement, and so their part.
        var statements = model.Events.GroupBy(e => (object?)e.Place ?? e).ToDictionary(same => same.Key, same =>
            Add(Describe(same.First(), same.Count())));
        int Statement(ModelEvent e) => statements[(object?)e.Place ?? e];
        foreach (var (expr, owner) in model.Expressions())
        {
            var reader = owner switch
            {
                ModelEvent e => Statement(e),
                Declaration part and not (State or Parameter or Output) => Find(part.Name),
                _ => null,
            };
            foreach (var name in reader is null ? [] : Reads(expr)) Link(Find(name), reader);
        }

        foreach (var e in model.Events)
        {
            foreach (var changed in e.Actions.SelectMany(action =>
                action is Move move ? (string?[])[move.From, move.To] : [((Assignment)action).Target]))
                Link(Statement(e), Find(changed));
        }
    }

    private static Part Describe(ModelEvent e, int elements) =>
        new(e.Name ?? e.Trigger.ToString(), Shape.Event, Caption: "event") { Elements = elements, Line = e.Place?.Line };

    private static IEnumerable<string> Reads(Expr expr) =>
        expr.Walk().Select(node =>
            node switch { Reference read => read.Name, Lookup lookup => lookup.Table, _ => null }).OfType<string>();

    // A queue's statistic belongs to its queue.
    private int? Find(string? name) => name is null ? null
        : numbers.TryGetValue(Family(name), out var number) ? number
        : name.LastIndexOf('.') is > 0 and var dot && numbers.TryGetValue(Family(name[..dot]), out var queue) ? queue
        : null;

    private int Cloud() => Add(new Part("", Shape.Cloud));

    private int Add(Part part)
    {
        parts.Add(part);
        return parts.Count - 1;
    }
}
