using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Jobs.Scheduling;

/// <summary>
/// Reads and plans models for requests, a few at a time, on threads with deep stacks that the web server does not need.
/// </summary>
internal sealed class Planners : IDisposable
{
    private readonly SemaphoreSlim free = new(Math.Max(4, Environment.ProcessorCount));

    public async Task<T> Run<T>(Func<T> work, CancellationToken abandoned)
    {
        await free.WaitAsync(abandoned);
        var ended = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            new Thread(() => Complete(ended, work), ModelSource.StackBytes)
            {
                IsBackground = true,
                Name = "Poisson planner"
            }.UnsafeStart();
            return await ended.Task;
        }
        finally
        {
            free.Release();
        }
    }

    public void Dispose() => free.Dispose();

    private static void Complete<T>(TaskCompletionSource<T> ended, Func<T> work)
    {
        try
        {
            ended.SetResult(work());
        }
        catch (Exception fault)
        {
            ended.SetException(fault);
        }
    }
}
