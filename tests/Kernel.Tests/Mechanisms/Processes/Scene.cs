using System.Globalization;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Processes;

/// <summary>One replication of a model, with a log that its processes write.</summary>
public abstract class Scene
{
    private readonly List<string> log = [];
    private int actors;

    protected ModelBuilder Model { get; } = new("scene");

    protected string Log => string.Join(", ", log);

    protected void Note(Entity me, object? what) =>
        log.Add(string.Create(CultureInfo.InvariantCulture, $"{what} at {me.Now:0.####}"));

    /// <summary>A process of one member. At the start they run in the order declared.</summary>
    protected Reference Actor(Func<Entity, Script> life, params Reference[] sets) =>
        Model.Process($"actor{actors++}", 1, life, sets);

    protected RunResult Run(double until = 100, Method? method = null) =>
        Pos.Prepare(Model.Build(), new RunSettings { Replications = 1, Until = until, Method = method }).Run();

    protected string Played(double until = 100)
    {
        Run(until);
        return Log;
    }
}
