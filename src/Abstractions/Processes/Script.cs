using System.Runtime.CompilerServices;

namespace PoissonPlatform.Processes;

/// <summary>
/// What an <c>async</c> process, or a part of one, returns. It runs in the model's time on the caller's thread. Await it once.
/// </summary>
[AsyncMethodBuilder(typeof(ScriptBuilder))]
public readonly struct Script : IScriptAwaiter
{
    private readonly Script<bool> inner;

    internal Script(Script<bool> inner) => this.inner = inner;

    /// <summary>Whether it has run to its end.</summary>
    public bool IsCompleted => inner.IsCompleted;

    /// <summary>Lets another script await it.</summary>
    public Script GetAwaiter() => this;

    /// <inheritdoc/>
    public void OnCompleted(Action continuation) => inner.OnCompleted(continuation);

    /// <summary>Throws what it threw, if anything.</summary>
    public void GetResult() => inner.GetResult();
}

/// <summary>A <see cref="Script"/> that gives a value.</summary>
[AsyncMethodBuilder(typeof(ScriptBuilder<>))]
public readonly struct Script<T> : IScriptAwaiter
{
    // A script that ends without a wait needs no frame.
    private readonly Frame<T>? frame;
    private readonly int use;
    private readonly T result;

    internal Script(Frame<T>? frame, T result) => (this.frame, use, this.result) = (frame, frame?.Use ?? 0, result);

    /// <summary>Whether it has run to its end.</summary>
    public bool IsCompleted => frame is null || Own.IsDone;

    private Frame<T> Own => frame!.Use == use ? frame : throw new InvalidOperationException("A script can be awaited only once.");

    /// <summary>Lets another script await it.</summary>
    public Script<T> GetAwaiter() => this;

    /// <inheritdoc/>
    public void OnCompleted(Action continuation) => Own.Caller = continuation;

    /// <summary>Its value, or what it threw.</summary>
    public T GetResult() => frame is null ? result : Own.Collect();
}
