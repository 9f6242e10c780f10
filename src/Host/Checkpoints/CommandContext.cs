using System.Diagnostics;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>What a run sees of <c>poisson run</c>: its progress bar, Ctrl-C, and the file of <c>--checkpoint</c>.</summary>
internal sealed class CommandContext : IJobContext, IDisposable
{
    // After Ctrl-C the run has this long to come to a checkpoint. The verb ends the process after a second.
    private const int MillisecondsToCheckpoint = 600;

    private readonly CheckpointFile? file;
    private readonly CancellationToken stopping;
    private readonly CancellationTokenSource late = new();
    private readonly CancellationTokenRegistration link;
    private readonly CheckpointTimer timer = new(TimeSpan.FromSeconds(1));
    private readonly Stopwatch clock = Stopwatch.StartNew();

    public CommandContext(CheckpointFile? file, CancellationToken stopping)
    {
        (this.file, this.stopping) = (file, stopping);
        if (file is not null) link = stopping.Register(() => late.CancelAfter(MillisecondsToCheckpoint));
    }

    public IProgress<double>? Progress { get; init; }

    /// <summary>The time that planning took. It counts as spent.</summary>
    public TimeSpan Planning { get; init; }

    public CancellationToken Cancellation => file is null ? stopping : late.Token;

    public TimeSpan Spent => Planning + clock.Elapsed;

    public bool SavesCheckpoints => file is not null;

    public void Report(double value) => Progress?.Report(value);

    public T? Resume<TState, T>(Func<TState, T> restore) where T : class
    {
        var resumed = file?.Restore(restore);
        if (resumed is ResumableRun { Progress: > 0 and var share })
            Messages.Note($"Resuming from '{file!.Name}', with {Say.Number(100 * share, 3)}% done.");
        return resumed;
    }

    public void Reach<TState>(Func<TState> state, bool isWhole = true)
    {
        var stops = stopping.IsCancellationRequested;
        if (file is not null && (stops || timer.IsDue)) timer.Save(() => file.Write(state()));
        if (stops) throw new OperationCanceledException();
    }

    // The last checkpoint stays, so that the run can be shown again or given more replications.
    public void Finish<TState>(Func<TState> state) => file?.Write(state());

    public void Dispose()
    {
        link.Dispose();
        late.Dispose();
    }
}
