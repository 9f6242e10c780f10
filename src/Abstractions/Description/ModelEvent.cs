namespace PoissonPlatform;

/// <summary>Changes that happen together. All actions read the values from before the event.</summary>
/// <param name="Trigger">When it fires.</param>
/// <param name="Actions">What it does.</param>
public sealed record ModelEvent(Trigger Trigger, ImmutableArray<EventAction> Actions)
{
    /// <summary>A name for messages. With none, the event goes by its text.</summary>
    public string? Name { get; init; }

    /// <summary>The time from its trigger to its actions, evaluated when it is triggered.</summary>
    public Expr? Delay { get; init; }

    /// <summary>Among events due at one instant the highest runs first, as in SBML, and equal ones in random order.</summary>
    public Expr? Precedence { get; init; }

    /// <summary>Whether a triggered event still runs if its condition turns false before its turn.</summary>
    public bool Persistent { get; init; } = true;

    /// <summary>Whether its actions use the values from when it was triggered, not from when it runs.</summary>
    public bool ValuesFromTrigger { get; init; }

    /// <summary>Where it was written.</summary>
    public Place? Place { get; init; }

    /// <summary>The trigger and actions in the model language. This text keys the event's random streams.</summary>
    public override string ToString() => $"{Trigger}: {string.Join("; ", Actions)}";
}

/// <summary>When an event fires.</summary>
public abstract record Trigger
{
    private protected Trigger()
    {
    }
}

/// <summary>Fires once.</summary>
/// <param name="Time">The time, evaluated at the start.</param>
public sealed record At(Expr Time) : Trigger
{
    /// <inheritdoc/>
    public override string ToString() => $"at {Time}";
}

/// <summary>Fires again and again.</summary>
/// <param name="Interval">The time between firings. It is evaluated anew after each.</param>
/// <param name="From">The first time. The default is one interval after the start.</param>
public sealed record Every(Expr Interval, Expr? From = null) : Trigger
{
    /// <inheritdoc/>
    public override string ToString() => From is null ? $"every {Interval}" : $"every {Interval} from {From}";
}

/// <summary>Fires each time a condition turns true.</summary>
/// <param name="Condition">The condition.</param>
/// <param name="FiresAtStart">Whether being true at the start counts as turning true.</param>
public sealed record When(Expr Condition, bool FiresAtStart = false) : Trigger
{
    /// <inheritdoc/>
    public override string ToString() => $"when {Condition}";
}

/// <summary>One change that an event makes.</summary>
public abstract record EventAction
{
    private protected EventAction()
    {
    }

    /// <summary>Where it was written.</summary>
    public Place? Place { get; init; }
}

/// <summary>The <c>set</c> action.</summary>
/// <param name="Target">A stock, level or parameter.</param>
/// <param name="Value">Its new value.</param>
public sealed record Assignment(string Target, Expr Value) : EventAction
{
    /// <inheritdoc/>
    public override string ToString() => $"set {Target} = {Value}";
}

/// <summary>The <c>move</c> action. It moves no more whole entities than the source holds.</summary>
/// <param name="Amount">How much.</param>
/// <param name="From">The source, or null for the outside world.</param>
/// <param name="To">The target, or null for the outside world.</param>
public sealed record Move(Expr Amount, string? From, string? To) : EventAction
{
    /// <inheritdoc/>
    public override string ToString() => $"move {Amount}{(From is null ? "" : " from " + From)}{(To is null ? "" : " to " + To)}";
}
