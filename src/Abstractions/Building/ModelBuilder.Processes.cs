using PoissonPlatform.Processes;

namespace PoissonPlatform;

public sealed partial class ModelBuilder
{
    private readonly List<EntityProcess> processes = [];
    private readonly List<Facility> facilities = [];

    /// <summary>
    /// A stock whose members each live by a script. Flows, events, stages and queues may feed it and draw from it.
    /// </summary>
    /// <param name="name">The name, which reads as the number alive.</param>
    /// <param name="start">How many begin with the replication.</param>
    /// <param name="life">What each does.</param>
    /// <param name="sets">The parameters that it may set.</param>
    public Reference Process(string name, Expr start, Func<Entity, Script> life, params IEnumerable<Reference> sets)
    {
        var stock = Stock(name, start);
        processes.Add(new EntityProcess(stock.Name, life) { Sets = [.. sets.Select(parameter => parameter.Name)] });
        return stock;
    }

    /// <summary>Units that entities claim and release.</summary>
    public Resource Resource(string name, Expr capacity) => new(Furnish(name, FacilityKind.Resource, capacity));

    /// <summary>Objects that entities put in and take out.</summary>
    public Store<T> Store<T>(string name, Expr? capacity = null) => new(Furnish(name, FacilityKind.Store, capacity));

    /// <summary>A level that entities wait to take from or add to.</summary>
    public Container Container(string name, Expr? start = null, Expr? capacity = null) =>
        new(Furnish(name, FacilityKind.Container, capacity, start));

    /// <summary>A condition or other formula that entities can wait for. On levels, the time is found by root finding.</summary>
    public Watch Watch(string name, Expr value) => new(Furnish(name, FacilityKind.Watch, null, value));

    /// <summary>A statistic over what entities observe. Its mean, count, sd, least and greatest become outputs.</summary>
    public Statistic Statistic(string name) => new(Furnish(name, FacilityKind.Statistic, null));

    private string Furnish(string name, FacilityKind kind, Expr? capacity, Expr? value = null)
    {
        var own = kind == FacilityKind.Watch ? Let(name, value!) : Level(name, value);
        var facility = new Facility(own.Name, kind) { Capacity = capacity };
        foreach (var level in facility.Levels.Skip(1))
        {
            if (!declarations.TryAdd((false, level), new State(level, StateKind.Level, 0)))
                throw new ModelException($"'{level}' is declared twice.");
        }

        facilities.Add(facility);
        return own.Name;
    }
}
