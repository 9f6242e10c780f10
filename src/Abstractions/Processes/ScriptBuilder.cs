using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace PoissonPlatform.Processes;

// The compiler fixes the shape of these types: a static Create, and instance methods whether or not they need the instance.
#pragma warning disable CA1000, CA1822

/// <summary>What the compiler calls to run an <c>async</c> method that returns a <see cref="Script{T}"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct ScriptBuilder<T>
{
    private Frame<T>? frame;
    private T result;

    /// <summary>The script.</summary>
    public readonly Script<T> Task => new(frame, result);

    /// <summary>A builder for one call.</summary>
    public static ScriptBuilder<T> Create() => default;

    /// <summary>Runs it up to its first wait.</summary>
    public readonly void Start<TMachine>(ref TMachine stateMachine) where TMachine : IAsyncStateMachine =>
        stateMachine.MoveNext();

    /// <summary>Not used: a frame holds the machine.</summary>
    public readonly void SetStateMachine(IAsyncStateMachine stateMachine)
    {
    }

    /// <summary>Ends it with a value.</summary>
    public void SetResult(T value)
    {
        if (frame is null) result = value;
        else frame.Finish(value, null);
    }

    /// <summary>Ends it with an exception.</summary>
    public void SetException(Exception exception) => (frame ??= new Frame<T>()).Finish(default, exception);

    /// <summary>Parks it, or refuses what is no part of the model.</summary>
    public void AwaitOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine stateMachine)
        where TAwaiter : INotifyCompletion where TMachine : IAsyncStateMachine
    {
        if (!typeof(TAwaiter).IsAssignableTo(typeof(IScriptAwaiter)))
            throw new InvalidOperationException("A process cannot await a Task. It awaits a time, an occurrence or a Script.");
        if (frame is not Frame<T, TMachine> own)
        {
            // This builder lies inside the machine, so it must know its frame before the machine is copied there.
            frame = own = Frame<T, TMachine>.Rent();
            own.Hold(ref stateMachine);
        }

        awaiter.OnCompleted(own.Resume);
    }

    /// <inheritdoc cref="AwaitOnCompleted"/>
    public void AwaitUnsafeOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine stateMachine)
        where TAwaiter : ICriticalNotifyCompletion where TMachine : IAsyncStateMachine =>
            AwaitOnCompleted(ref awaiter, ref stateMachine);
}

/// <summary>What the compiler calls to run an <c>async</c> method that returns a <see cref="Script"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct ScriptBuilder
{
    private ScriptBuilder<bool> inner;

    /// <summary>The script.</summary>
    public readonly Script Task => new(inner.Task);

    /// <summary>A builder for one call.</summary>
    public static ScriptBuilder Create() => default;

    /// <inheritdoc cref="ScriptBuilder{T}.Start"/>
    public readonly void Start<TMachine>(ref TMachine stateMachine) where TMachine : IAsyncStateMachine =>
        stateMachine.MoveNext();

    /// <inheritdoc cref="ScriptBuilder{T}.SetStateMachine"/>
    public readonly void SetStateMachine(IAsyncStateMachine stateMachine)
    {
    }

    /// <summary>Ends it.</summary>
    public void SetResult() => inner.SetResult(true);

    /// <inheritdoc cref="ScriptBuilder{T}.SetException"/>
    public void SetException(Exception exception) => inner.SetException(exception);

    /// <inheritdoc cref="ScriptBuilder{T}.AwaitOnCompleted"/>
    public void AwaitOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine stateMachine)
        where TAwaiter : INotifyCompletion where TMachine : IAsyncStateMachine =>
            inner.AwaitOnCompleted(ref awaiter, ref stateMachine);

    /// <inheritdoc cref="ScriptBuilder{T}.AwaitOnCompleted"/>
    public void AwaitUnsafeOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine stateMachine)
        where TAwaiter : ICriticalNotifyCompletion where TMachine : IAsyncStateMachine =>
            inner.AwaitOnCompleted(ref awaiter, ref stateMachine);
}
