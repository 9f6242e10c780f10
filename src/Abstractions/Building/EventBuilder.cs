namespace PoissonPlatform;

/// <summary>Adds actions to an event. They all read the values from before it.</summary>
public sealed class EventBuilder
{
    private readonly object[] members;

    internal EventBuilder(Trigger trigger, object[] members) => (Event, this.members) = (new ModelEvent(trigger, []), members);

    internal ModelEvent Event { get; private set; }

    /// <summary>The <c>set</c> action, on a stock, level or param.</summary>
    public EventBuilder Set(Reference target, Expr value) => Then(new Assignment(target.Name, value));

    /// <summary>The <c>move</c> action. An end that is left out is the outside world.</summary>
    public EventBuilder Move(Expr amount, Reference? from = null, Reference? to = null) =>
        Then(new Move(amount, from?.Name, to?.Name));

    /// <summary>Gives the event a name for messages.</summary>
    public EventBuilder Named(string name) => Become(Event with { Name = Subscripts.Append(name, members) });

    /// <summary>Puts off the actions for a time after the trigger.</summary>
    /// <param name="delay">The time.</param>
    /// <param name="persistent">Whether they still run if the condition turns false meanwhile.</param>
    /// <param name="valuesFromTrigger">Whether they use the values from when the event was triggered.</param>
    public EventBuilder After(Expr delay, bool persistent = true, bool valuesFromTrigger = false) =>
        Become(Event with { Delay = delay, Persistent = persistent, ValuesFromTrigger = valuesFromTrigger });

    /// <summary>Ranks it among the events due at one instant. The highest runs first.</summary>
    public EventBuilder WithPrecedence(Expr precedence) => Become(Event with { Precedence = precedence });

    private EventBuilder Then(EventAction action) => Become(Event with { Actions = Event.Actions.Add(action) });

    private EventBuilder Become(ModelEvent changed)
    {
        Event = changed;
        return this;
    }
}
