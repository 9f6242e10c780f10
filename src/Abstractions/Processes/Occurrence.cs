using System.Runtime.CompilerServices;

namespace PoissonPlatform.Processes;

/// <summary>Hears that an occurrence has happened.</summary>
internal interface IListener
{
    /// <summary>Takes note. It runs no entity's code.</summary>
    void Hear(Occurrence occurrence);
}

/// <summary>
/// Something that happens at most once, and that any number of entities can await. Disposing of it withdraws it.
/// </summary>
public abstract class Occurrence : IDisposable
{
    private readonly IScheduler scheduler;
    private IListener? first;
    private List<IListener>? others;

    private protected Occurrence(IScheduler scheduler) => this.scheduler = scheduler;

    /// <summary>Whether it has happened.</summary>
    public bool HasHappened { get; private set; }

    /// <summary>Whether an entity waits for it, directly or among others.</summary>
    public bool IsAwaited => first is not null || others is { Count: > 0 };

    /// <summary>Lets an entity await it.</summary>
    public Awaiter GetAwaiter() => new(this);

    /// <summary>Adds a listener. They hear in the order in which they came.</summary>
    internal void Add(IListener listener)
    {
        if (IsAwaited) (others ??= []).Add(listener);
        else first = listener;
    }

    /// <summary>Removes a listener.</summary>
    internal void Remove(IListener listener)
    {
        if (first == listener) first = null;
        else if (others?.LastIndexOf(listener) is >= 0 and var place) others.RemoveAt(place);
    }

    /// <summary>Withdraws it if it has not happened, and releases the units of a claim that has.</summary>
    public void Dispose()
    {
        Withdraw();
        GC.SuppressFinalize(this);
    }

    /// <summary>Does what <see cref="Dispose"/> says. It may be called more than once.</summary>
    private protected virtual void Withdraw()
    {
    }

    /// <summary>Marks it as happened, and tells the listeners.</summary>
    private protected void Happen()
    {
        var (one, rest) = (first, others);
        (HasHappened, first, others) = (true, null, null);
        one?.Hear(this);
        if (rest is null) return;
        foreach (var listener in rest) listener.Hear(this);
    }

    /// <summary>What the compiler calls for <c>await</c>.</summary>
    public readonly struct Awaiter(Occurrence occurrence) : IScriptAwaiter
    {
        /// <summary>Whether the entity goes straight on.</summary>
        public bool IsCompleted => occurrence.scheduler.GoesOn(occurrence.HasHappened);

        /// <inheritdoc/>
        public void OnCompleted(Action continuation) => occurrence.scheduler.Suspend(occurrence, continuation);

        /// <summary>Throws an interruption, if one is due.</summary>
        public void GetResult() => occurrence.scheduler.Resumed();
    }
}

/// <summary>An occurrence that brings a value.</summary>
public abstract class Occurrence<T> : Occurrence
{
    private T? value;

    private protected Occurrence(IScheduler scheduler) : base(scheduler)
    {
    }

    /// <summary>What it brought.</summary>
    public T Value =>
        HasHappened ? value! : throw new InvalidOperationException("The occurrence has not happened, so it has no value yet.");

    /// <summary>Lets an entity await its value.</summary>
    public new ValueAwaiter GetAwaiter() => new(this);

    /// <summary>Marks it as happened with a value, and tells the listeners.</summary>
    private protected void Happen(T brought)
    {
        value = brought;
        Happen();
    }

    /// <summary>What the compiler calls for <c>await</c>.</summary>
    public readonly struct ValueAwaiter(Occurrence<T> occurrence) : IScriptAwaiter
    {
        /// <summary>Whether the entity goes straight on.</summary>
        public bool IsCompleted => new Awaiter(occurrence).IsCompleted;

        /// <inheritdoc/>
        public void OnCompleted(Action continuation) => new Awaiter(occurrence).OnCompleted(continuation);

        /// <summary>The value, unless an interruption is due.</summary>
        public T GetResult()
        {
            new Awaiter(occurrence).GetResult();
            return occurrence.Value;
        }
    }
}

/// <summary>An occurrence that an entity brings about.</summary>
public sealed class Signal<T> : Occurrence<T>
{
    internal Signal(IScheduler scheduler) : base(scheduler)
    {
    }

    /// <summary>Wakes all who wait for it, with a value.</summary>
    public void Raise(T value) =>
        Happen(HasHappened ? throw new InvalidOperationException("A signal can be raised only once.") : value);
}

/// <summary>A time to wait. Awaiting it allocates nothing; among other occurrences it becomes one.</summary>
public readonly struct Pause : IScriptAwaiter
{
    private readonly IScheduler scheduler;
    private readonly double duration;

    internal Pause(IScheduler scheduler, double duration) => (this.scheduler, this.duration) = (scheduler, duration);

    /// <summary>Whether the entity goes straight on. Even a pause of 0 lets others have their turn.</summary>
    public bool IsCompleted => scheduler.GoesOn(hasHappened: false);

    /// <summary>Starts its clock.</summary>
    public static implicit operator Occurrence(Pause pause) => pause.Start();

    /// <summary>Starts its clock, and gives what happens when the time is up.</summary>
    public Occurrence Start() => scheduler.Timer(duration);

    /// <summary>Lets an entity await it.</summary>
    public Pause GetAwaiter() => this;

    /// <inheritdoc/>
    public void OnCompleted(Action continuation) => scheduler.Suspend(duration, continuation);

    /// <summary>Throws an interruption, if one is due.</summary>
    public void GetResult() => scheduler.Resumed();
}

/// <summary>Marks what a script may await. Anything else would run outside the model's time.</summary>
internal interface IScriptAwaiter : INotifyCompletion;
