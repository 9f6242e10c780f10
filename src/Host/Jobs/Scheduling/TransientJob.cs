using PoissonPlatform.Host.Checkpoints;

namespace PoissonPlatform.Host.Jobs.Scheduling;

/// <summary>Work that someone is waiting for. It takes turns and has limits as any job does, but is never stored.</summary>
internal sealed class TransientJob : Job
{
    private readonly TaskCompletionSource ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Action<IJobContext> work;
    private string? failure;

    private TransientJob(Scheduler scheduler, Action<IJobContext> work) : base(scheduler) => this.work = work;

    /// <summary>Ends when the work has, with its exception. Passing a limit is a <see cref="RequestException"/>.</summary>
    public static async Task Run(Scheduler scheduler, Action<IJobContext> work, CancellationToken abandoned)
    {
        var job = new TransientJob(scheduler, work);
        scheduler.Add(job);
        using var link = abandoned.Register(() => scheduler.Stop(job));
        await job.ended.Task;
    }

    public override void Fail(string cause)
    {
        failure ??= cause;
        Scheduler.Stop(this);
    }

    protected override bool Work()
    {
        try
        {
            Cancellation.ThrowIfCancellationRequested();
            work(this);
            ended.SetResult();
        }
        catch (Exception fault)
        {
            ended.SetException(failure is null ? fault : new RequestException(StatusCodes.Status422UnprocessableEntity, failure));
        }

        return false;
    }
}
