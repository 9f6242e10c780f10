namespace PoissonPlatform;

/// <summary>
/// Writes a model in C#, with one method for each statement of the model language. Each declaration returns its name as an
/// expression, for use in later ones. The model is checked as a file's is, when a run is prepared.
/// </summary>
/// <param name="title">The name shown with its results.</param>
public sealed partial class ModelBuilder(string title)
{
    private readonly OrderedDictionary<(bool IsOutput, string Name), Declaration> declarations = [];
    private readonly List<EventBuilder> events = [];
    private Horizon? horizon;
    private Expr? stop;

    /// <summary>What it is about, in plain text.</summary>
    public string Description { get; init; } = "";

    /// <summary>The publication it follows.</summary>
    public string Source { get; init; } = "";

    /// <summary>The method to use when the run names none.</summary>
    public Method? Method { get; init; }

    /// <summary>The integrator to use when the run names none.</summary>
    public Integrator? Integrator { get; init; }

    /// <summary>A constant that a run may override. A random value is drawn once per replication.</summary>
    public Reference Param(string name, Expr value) => Declare(new Parameter(name, value));

    /// <summary>Whole entities, never negative. It starts empty unless a start is given.</summary>
    public Reference Stock(string name, Expr? start = null) => Declare(new State(name, StateKind.Stock, start ?? 0));

    /// <summary>A real quantity of either sign. It starts at 0 unless a start is given.</summary>
    public Reference Level(string name, Expr? start = null) => Declare(new State(name, StateKind.Level, start ?? 0));

    /// <summary>A formula that always holds.</summary>
    public Reference Let(string name, Expr value) => Declare(new Formula(name, value));

    /// <summary>A value that is evaluated when a replication ends.</summary>
    public Reference Output(string name, Expr value) => Declare(new Output(name, value));

    /// <summary>A flow. What it returns stands for its rate.</summary>
    /// <param name="name">The name, which also keys its random stream.</param>
    /// <param name="sides">Its two sides, such as <c>S &gt;&gt; I</c> or <c>Outside &gt;&gt; 2 * A</c>.</param>
    /// <param name="rate">Firings per time unit, with no implied mass action.</param>
    /// <param name="by">How it handles time, if it is random.</param>
    /// <param name="priority">The rank of its entities in a queue. Lower goes first.</param>
    /// <param name="with">Another flow whose draws it shares.</param>
    /// <param name="correlation">The correlation of its counts with that flow's.</param>
    public Reference Flow(
        string name, Sides sides, Expr rate, FlowTiming? by = null, Expr? priority = null,
        Reference? with = null, Expr? correlation = null)
    {
        if (with is null && correlation is not null)
            throw new ModelException($"The flow '{name}' has a correlation, but no other flow to have it with.");
        return Declare(new Flow(name, sides.Sources, sides.Targets, rate)
        {
            Timing = by,
            Priority = priority,
            Coupling = with is null ? null : new Coupling(with.Name, correlation),
        });
    }

    /// <summary>A place where each member stays for a drawn time, and then goes on or leaves.</summary>
    /// <param name="name">The name.</param>
    /// <param name="start">The members at the start.</param>
    /// <param name="stay">The sojourn time.</param>
    /// <param name="to">Where they go.</param>
    /// <param name="by">The delay realisation: <c>buffer</c>, <c>chain</c>, <c>entities</c> or a plugin's.</param>
    public Reference Stage(string name, Expr start, Expr stay, Reference? to = null, string? by = null) =>
        Declare(new Stage(name, start, stay) { Target = to?.Name, Realisation = by });

    /// <summary>A queue in which entities wait for a server.</summary>
    /// <param name="name">The name.</param>
    /// <param name="servers">The number of servers.</param>
    /// <param name="service">The service time.</param>
    /// <param name="to">Where the served go.</param>
    /// <param name="capacity">The most that may be present, counting those in service.</param>
    /// <param name="overflow">Where those go who find it full.</param>
    /// <param name="patience">How long an entity waits before it gives up.</param>
    /// <param name="impatient">Where those go who give up.</param>
    public QueueReference Queue(
        string name, Expr servers, Expr service, Reference? to = null,
        Expr? capacity = null, Reference? overflow = null, Expr? patience = null, Reference? impatient = null) =>
        new(Declare(new ServiceQueue(name, servers, service)
        {
            Target = to?.Name,
            Capacity = capacity,
            Overflow = overflow?.Name,
            Patience = patience,
            Impatient = impatient?.Name,
        }).Name);

    /// <summary>Environmental noise, redrawn at an interval, optionally with a correlation to its last value.</summary>
    public Reference Noise(string name, Expr value, Expr every, Expr? correlation = null) =>
        Declare(new Noise(name, value, every) { Correlation = correlation });

    /// <summary>An event at a time.</summary>
    public EventBuilder At(Expr time) => On(new At(time));

    /// <summary>A repeating event. Unless told otherwise it first fires one interval after the start.</summary>
    public EventBuilder Every(Expr interval, Expr? from = null) => On(new Every(interval, from));

    /// <summary>An event that fires each time a condition turns true.</summary>
    public EventBuilder When(Expr condition, bool firesAtStart = false) => On(new When(condition, firesAtStart));

    /// <summary>The start time, and defaults for the end and the step.</summary>
    public void Time(Expr? from = null, Expr? to = null, Expr? step = null) => horizon = horizon is null
        ? new Horizon { Start = from ?? 0, End = to, Step = step }
        : throw new ModelException("The time is given twice.");

    /// <summary>Ends a replication early. Of several conditions, any one ends it.</summary>
    public void StopWhen(Expr condition) => stop = stop is null ? condition : stop | condition;

    /// <summary>Adds a declaration made by hand, for what the other methods have no argument for.</summary>
    public Reference Declare(Declaration declaration)
    {
        if (string.IsNullOrWhiteSpace(declaration.Name)) throw new ModelException("A declaration needs a name.");
        var name = Subscripts.Append(declaration.Name, members);
        CheckRoom();
        return declarations.TryAdd((declaration is Output, name), declaration with { Name = name })
            ? new Reference(name)
            : throw new ModelException($"'{name}' is declared twice.");
    }

    /// <summary>The model as it stands. The builder can go on, to make a larger one.</summary>
    public Model Build()
    {
        if (events.Find(each => each.Event.Actions.IsEmpty) is { } idle)
            throw new ModelException($"The event '{idle.Event.Trigger}' does nothing. Follow it with Set or Move.");
        return new Model(title)
        {
            Description = Description,
            Source = Source,
            Method = Method,
            Integrator = Integrator,
            Parameters = All<Parameter>(),
            States = All<State>(),
            Formulas = All<Formula>(),
            Flows = All<Flow>(),
            Stages = All<Stage>(),
            Queues = All<ServiceQueue>(),
            Processes = [.. processes],
            Facilities = [.. facilities],
            Noises = All<Noise>(),
            Tables = All<Table>(),
            Outputs = All<Output>(),
            Events = [.. events.Select(each => each.Event)],
            Time = horizon ?? new(),
            StopWhen = stop,
        };
    }

    private ImmutableArray<T> All<T>() => [.. declarations.Values.OfType<T>()];

    private EventBuilder On(Trigger trigger)
    {
        CheckRoom();
        events.Add(new EventBuilder(trigger, members));
        return events[^1];
    }

    private void CheckRoom()
    {
        if (declarations.Count + events.Count >= Limits.ArrayElements)
            throw new ModelException($"The model passes the limit on array elements: {Limits.ArrayElements} in all.");
    }
}
