using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace PoissonPlatform.Processes;

/// <summary>Where a script's outcome waits for its caller.</summary>
internal class Frame<T>
{
    private T? result;
    private Exception? failure;

    /// <summary>Counts its uses, so that a stale script cannot read a later one's outcome.</summary>
    public int Use { get; private set; }

    public bool IsDone { get; private set; }

    public Action? Caller { get; set; }

    public void Finish(T? value, Exception? thrown)
    {
        (result, failure, IsDone) = (value, thrown, true);
        Caller?.Invoke();
    }

    public T Collect()
    {
        if (!IsDone) throw new InvalidOperationException("A script has not ended. Await it.");
        var (value, thrown) = (result, failure);
        (result, failure, Caller, IsDone, Use) = (default, null, null, false, Use + 1);
        Recycle();
        if (thrown is not null) ExceptionDispatchInfo.Throw(thrown);
        return value!;
    }

    protected virtual void Recycle()
    {
    }
}

/// <summary>The local variables of a script that waits. Each thread keeps a few spare ones for each method.</summary>
internal sealed class Frame<T, TMachine> : Frame<T> where TMachine : IAsyncStateMachine
{
    private const int MostSpare = 256;

    [ThreadStatic]
    private static Stack<Frame<T, TMachine>>? spare;

    private TMachine? machine;

    private Frame() => Resume = MoveNext;

    public Action Resume { get; }

    public static Frame<T, TMachine> Rent() => spare is not null && spare.TryPop(out var frame) ? frame : new();

    public void Hold(ref TMachine running) => machine = running;

    protected override void Recycle()
    {
        machine = default;
        if ((spare ??= []).Count < MostSpare) spare.Push(this);
    }

    private void MoveNext() => machine!.MoveNext();
}
