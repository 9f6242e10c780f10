using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>
/// The rest of the model, as scripts read and change it. What they read is compiled when it is first asked for.
/// </summary>
internal sealed class Surroundings
{
    private readonly Scheduler scheduler;
    private readonly ReplicationState replication;
    private readonly Scope scope;
    private readonly HashSet<string> slotNames;
    private readonly HashSet<string> settable;
    private readonly HashSet<string> kept;
    private readonly Dictionary<string, Routine> names = [];
    private readonly ConditionalWeakTable<Expr, Routine> expressions = [];
    private object[] shared = [];

    public Surroundings(Scheduler scheduler)
    {
        var model = scheduler.Replication.Plan.Model;
        (this.scheduler, replication, scope) = (scheduler, scheduler.Replication, scheduler.Replication.Plan.Scope);
        (slotNames, settable) = ([.. scope.SlotNames.Skip(1)], [.. model.Processes.SelectMany(process => process.Sets)]);
        kept = [.. model.Facilities.Where(facility => facility.Kind != FacilityKind.Container)
            .SelectMany(facility => facility.Levels)];

        // The past of a lag is kept only if it is known before the run.
        var lagged = Dependence.Through(model, node => node is Call { Function: Function.Lag });
        foreach (var formula in model.Formulas.Where(formula => lagged.Holds(formula.Value)))
            names[formula.Name] = replication.Compile(new Reference(formula.Name));
    }

    /// <summary>The object of a type among some, which is added if there is none.</summary>
    public static T Find<T>(ref object[] objects) where T : class, new()
    {
        foreach (var each in objects)
        {
            if (each is T found) return found;
        }

        var made = new T();
        objects = [.. objects, made];
        return made;
    }

    public void Start() => shared = [];

    public T Shared<T>() where T : class, new() => Find<T>(ref shared);

    public double Read(Expr value)
    {
        scheduler.Tick();
        if (value is Number number) return number.Value;
        if (value is Reference { Name: var name })
            return (names.TryGetValue(name, out var known) ? known : names[name] = Compile([value])).Evaluate();
        if (!expressions.TryGetValue(value, out var routine)) expressions.Add(value, routine = Compile([value]));
        return routine.Evaluate();
    }

    public Routine Compile(ImmutableArray<Expr> values)
    {
        foreach (var node in values.SelectMany(value => value.Walk()))
        {
            if (node is Reference read && !slotNames.Contains(read.Name) && scope.Find(read.Name) is null or Table)
                throw scheduler.Fail($"reads '{read.Name}', which is not declared");
            if (node is Draw) throw scheduler.Fail($"reads the draw '{node}'. Draw it from a stream");
            if (node is Call { Function: >= Function.Pulse })
                throw scheduler.Fail($"reads '{node}', which has a memory. Declare it with Let");
        }

        var compiler = new ExprCompiler(new Tape(), scope);
        return new Routine(compiler.Tape, values.Select(compiler.Compile), replication.Values);
    }

    public void Set(string name, double value)
    {
        if (scope.Find(name) is Parameter)
        {
            scheduler.Tick();
            if (!settable.Contains(name))
                throw scheduler.Fail($"sets param '{name}', which it must list under 'sets' where it is declared");
            replication.Write(scope.Slot(name), double.IsNaN(value)
                ? throw scheduler.Fail($"sets param '{name}' to NaN")
                : value);
            return;
        }

        var target = Holder(name);
        value = Amount(value, target.IsCounted ? target : null, "sets", name);
        if (target.Holder is null) replication.Write(target.Slot, value);
        else if (value > target.Content) target.Enter(value - target.Content);
        else if (value < target.Content) target.Leave(target.Content - value);
    }

    public double Move(double amount, string? source, string? target, double priority)
    {
        var (from, to) = (source is null ? null : Holder(source), target is null ? null : Holder(target));
        if (from is null && to is null) throw scheduler.Fail("moves an amount with neither a source nor a target");
        if (from is { IsCounted: true }) amount = Math.Min(amount, Math.Max(from.Content, 0));
        var counted = from is { IsCounted: true } ? from : to is { IsCounted: true } ? to : null;
        amount = Amount(amount, counted, "changes", source ?? target!);
        if (amount == 0) return 0;
        from?.Leave(amount);
        to?.Enter(amount, priority);
        return amount;
    }

    private double Amount(double value, Compartment? counted, string verb, string name) =>
        (counted is not null ? Counts.Accept(value, whole: true) : double.IsFinite(value) ? value : null) ?? throw scheduler.Fail(
            $"{verb} '{name}' with {Site.Show(value)}, which is "
            + (counted is null ? "not finite" : $"no number of entities for {counted.Site}"));

    private Compartment Holder(string name)
    {
        scheduler.Tick();
        return scope.Find(name) is State or Stage or ServiceQueue && !kept.Contains(name)
            ? replication.Compartment(name)
            : throw scheduler.Fail($"changes '{name}', which is no stock, level, stage, queue or container");
    }
}
