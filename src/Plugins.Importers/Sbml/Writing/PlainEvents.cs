namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>Rewrites timed events, moves and noise as SBML's one kind of event: a condition and some assignments.</summary>
internal sealed class PlainEvents(Definitions definitions, FreshNames fresh)
{
    private readonly List<Parameter> added = [];

    public static Model Of(Model model, FreshNames fresh)
    {
        var plain = new PlainEvents(new Definitions(model), fresh);
        var events = model.Noises
            .Select(n => new ModelEvent(new Every(n.Interval), [new Assignment(n.Name, n.Value)]) { Place = n.Place })
            .Concat(model.Events).Select(plain.Assigning).Select(plain.Conditional).ToList();

        // Our ties run as written. SBML leaves their order open unless they have priorities.
        var needsOrder = events.Count > 1 && events.TrueForAll(e => e.Precedence is null);
        return model with
        {
            Parameters = [.. model.Parameters, .. model.Noises.Select(n => new Parameter(n.Name, n.Value) { Place = n.Place }),
                .. plain.added],
            Noises = [],
            Events = [.. events.Select((e, i) => needsOrder ? e with { Precedence = events.Count - i } : e)],
        };
    }

    private ModelEvent Assigning(ModelEvent e)
    {
        var assignments = e.Actions.SelectMany(action => action is Move move ? Assignments(move, e) : [(Assignment)action])
            .ToList();
        return assignments.CountBy(set => set.Target).FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw Unholdable.Refusal(e, $"it changes '{twice}' twice")
            : e with { Actions = [.. assignments] };
    }

    private IEnumerable<Assignment> Assignments(Move move, ModelEvent owner)
    {
        if (owner.ValuesFromTrigger) throw Unholdable.Refusal(owner, "SBML cannot move an amount that was fixed at the trigger");
        if (move.Amount.Contains(node => node is Draw))
            throw Unholdable.Refusal(owner, "SBML cannot move a drawn amount. Set each state instead");

        var isCounted = move.From is not null && definitions.Find(move.From) is State { Kind: StateKind.Stock };
        var amount = isCounted ? new Call(Function.Min, move.Amount, new Reference(move.From!)) : move.Amount;
        if (move.From is { } from) yield return new(from, new Reference(from) - amount);
        if (move.To is { } to) yield return new(to, new Reference(to) + amount);
    }

    private ModelEvent Conditional(ModelEvent e) => e.Trigger switch
    {
        At { Time: Number { Value: >= 0 } time } => e with { Trigger = Reaching(time) },
        At at => e with { Trigger = new When((new Now() >= Initial(at.Time)) & (Initial(at.Time) >= 0), FiresAtStart: true) },
        Every every => Repeating(e, every),
        _ => e,
    };

    // The event moves its own time on. Counting the turns keeps the times from drifting as a running sum would.
    private ModelEvent Repeating(ModelEvent e, Every every)
    {
        if (e.Delay is not null) throw Unholdable.Refusal(e, "a repeating event with a delay is not supported");
        if (every.From is Number { Value: < 0 }) throw Unholdable.Refusal(e, "it begins before time 0");

        var isSteady = !definitions.Varies(every.Interval);
        var first = every.From ?? every.Interval;
        var counter = new Reference(fresh.Like(isSteady ? "turns" : "next_time"));
        added.Add(new Parameter(counter.Name, isSteady ? 0 : Initial(first)));
        if (!isSteady && e.Actions.OfType<Assignment>().Any(set => Reads(every.Interval, set.Target)))
            throw Unholdable.Refusal(e, "it changes its own interval");

        return e with
        {
            Trigger = Reaching(isSteady ? Initial(first) + counter * every.Interval : counter),
            Actions = [.. e.Actions, new Assignment(counter.Name, counter + (isSteady ? 1 : every.Interval))],
        };
    }

    private bool Reads(Expr expr, string name) =>
        Definitions.Reach(expr, definitions.Formula).Any(node => node is Reference read && read.Name == name);

    private static When Reaching(Expr time) => new(new Now() >= time, FiresAtStart: true);

    private Expr Initial(Expr expr) => definitions.Varies(expr) ? new Call(Function.Initial, expr) : expr;
}
