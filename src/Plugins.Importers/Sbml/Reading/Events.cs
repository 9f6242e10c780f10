using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>Declares events, and constraints as events that note a breach. The defaults are the meanings of level 2.</summary>
internal sealed class Events(Tag model, Symbols symbols, MathReader math, Draft draft)
{
    // Above any precedence that a file would use. Each has its own multiple, so that none are tied.
    private const double Urgent = 1e300;

    public void Declare()
    {
        var events = model.Members("listOfEvents").Where(tag => tag.Child("trigger")?.Math() is not null).ToList();
        foreach (var tag in events) Declare(tag, isAlone: events.Count == 1);
        foreach (var tag in model.Members("listOfConstraints")) DeclareConstraint(tag);
    }

    private void Declare(Tag tag, bool isAlone)
    {
        var trigger = tag.Child("trigger")!;
        var delay = Optional(tag, "delay");
        var settings = Settings(tag);
        var e = new ModelEvent(new When(math.Read(trigger.Math()!), FiresAtStart: trigger.Flag("initialValue") == false), [])
        {
            Name = tag["id"],
            Delay = delay,
            Precedence = Optional(tag, "priority"),
            Persistent = trigger.Flag("persistent") ?? true,
            ValuesFromTrigger = (tag.Flag("useValuesFromTriggerTime") ?? true) && (delay is not null || !isAlone),
            Place = tag.Place,
        };

        if (e.ValuesFromTrigger && settings.Exists(setting => NeedsLaterSize(setting.Target))) DeclareInTwoSteps(e, settings);
        else draft.Events.Add(e with { Actions = [.. settings.Select(setting => setting.Action(setting.Value))] });
    }

    private Expr? Optional(Tag tag, string part) => tag.Child(part)?.Math() is { } formula ? math.Read(formula) : null;

    private List<Setting> Settings(Tag e)
    {
        var settings = new OrderedDictionary<Symbol, Setting>();
        foreach (var tag in e.Members("listOfEventAssignments"))
        {
            if (tag.Math() is not { } formula) continue;
            var target = symbols.Named(tag, "variable");
            if (!settings.TryAdd(target, new(target, math.Read(formula), tag.Place)))
                throw tag.Mistake($"The event sets the {target} twice.");
        }

        return [.. settings.Values];
    }

    private static bool NeedsLaterSize(Symbol target) =>
        target is
        {
            MeansConcentration: true, HoldsConcentration: false,
            Compartment: { HasRule: true } or { IsSetByEvent: true }
        };

    // A concentration from the trigger's time becomes an amount by the size at the event's own time. So the event only puts
    // its values aside, and a second one, which nothing can come before, makes all the changes.
    private void DeclareInTwoSteps(ModelEvent e, List<Setting> settings)
    {
        Reference Aside(string name) => draft.Add(new Parameter(symbols.Fresh.Like($"{e.Name ?? "event"}_{name}"), 0), e.Place);
        var due = Aside("due");
        var kept = settings.ConvertAll(setting => Aside(setting.Target.Id));
        draft.Events.Add(
            e with { Actions = [.. settings.Zip(kept, (s, k) => new Assignment(k.Name, s.Value)), new Assignment(due.Name, 1)] });
        draft.Events.Add(
            new ModelEvent(new When(due), [.. settings.Zip(kept, (s, k) => s.Action(k)), new Assignment(due.Name, 0)])
            {
                Precedence = Urgent * draft.Events.Count,
                Place = e.Place,
            });
    }

    private void DeclareConstraint(Tag tag)
    {
        if (tag.Math() is not { } condition) return;
        var broken = draft.Add(new Parameter(symbols.Fresh.Like((tag["id"] ?? "constraint") + "_broken"), 0), tag.Place);
        draft.Events.Add(
            new(new When(!math.Read(condition), FiresAtStart: true), [new Assignment(broken.Name, 1)]) { Place = tag.Place });
        draft.Outputs.Add(new Output(broken.Name, broken) { Place = tag.Place });
        draft.Warn("A broken constraint does not end a run, but turns its output from 0 to 1", broken.Name);
    }

    private sealed record Setting(Symbol Target, Expr Value, Place Place)
    {
        public Assignment Action(Expr value) => new(Target.Held, Target.ToHeld(value)) { Place = Place };
    }
}
