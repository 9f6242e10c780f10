using System.Diagnostics;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Kernel;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>
/// The file of <c>poisson run --checkpoint</c>. The checkpoint before the newest lies beside it, to fall back to.
/// </summary>
internal sealed class CheckpointFile : IJobContext
{
    // After Ctrl-C the run has this long to come to a checkpoint. The verb ends the process after a second.
    private static readonly TimeSpan TimeToCheckpoint = TimeSpan.FromMilliseconds(600);

    private readonly string path;
    private readonly Cadence cadence = new(TimeSpan.FromSeconds(1));
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<(string Path, RunCheckpoint Saved)> sound = [];
    private IProgress<double>? progress;
    private CancellationToken stopping;

    /// <exception cref="ModelException">There can be no file at that path.</exception>
    public CheckpointFile(string path)
    {
        this.path = path;
        if (path == "" || Directory.Exists(path)) throw Mistake("give the name of a file.");
        try
        {
            File.Create(Draft, 1, FileOptions.DeleteOnClose).Dispose();
            foreach (var file in new[] { path, Previous }.Where(File.Exists)) Read(file);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw Mistake(fault is DirectoryNotFoundException ? "there is no such folder." : fault.Message);
        }
    }

    /// <summary>The seed of the run that is saved, for a command that gives none.</summary>
    public ulong? Seed => sound is [var newest, ..] ? newest.Saved.Settings.Seed : null;

    public CancellationToken Cancellation { get; private set; }

    public TimeSpan Spent => clock.Elapsed;

    private string Previous => path + ".previous";

    private string Draft => path + ".part";

    /// <summary>
    /// Runs what is left. The last checkpoint stays, so that the run can be shown again or given more replications.
    /// </summary>
    public RunResult Run(RunOrder order, Simulation simulation, IRangeRunner runner, RunControl control)
    {
        if (control.Sink is not null)
            throw Mistake("a checkpoint holds statistics, so single replications and paths cannot be written with it.");
        using var late = new CancellationTokenSource();
        using var link = control.Cancellation.Register(() => late.CancelAfter(TimeToCheckpoint));
        (progress, stopping, Cancellation) = (control.Progress, control.Cancellation, late.Token);

        var run = Resume((RunCheckpoint saved) => new ResumableRun(order, simulation, Matching(saved, order, simulation)))
            ?? new(order, simulation);
        if (run.Progress > 0) Messages.Note($"Resuming from '{path}', with {Say.Number(100 * run.Progress, 3)}% done.");
        var result = run.Finish(runner, this);
        Write(run.Save());
        return result;
    }

    public void Report(double value) => progress?.Report(value);

    public T? Resume<TState, T>(Func<TState, T> restore) where T : class
    {
        foreach (var (file, saved) in sound)
        {
            try
            {
                if (saved is TState state) return restore(state);
            }
            catch (InvalidDataException damage)
            {
                SetAside(file, damage);
            }
        }

        return null;
    }

    public void Reach<TState>(Func<TState> state, bool isWhole = true)
    {
        var stops = stopping.IsCancellationRequested;
        if (stops || cadence.IsDue) cadence.Save(() => Write(state()));
        if (stops) throw new OperationCanceledException();
    }

    // Whatever the file is, it is not ours to overwrite.
    private static void SetAside(string file, InvalidDataException damage)
    {
        var aside = Enumerable.Range(1, int.MaxValue - 1).Select(n => $"{file}.unused{(n == 1 ? "" : n)}")
            .First(name => !Path.Exists(name));
        File.Move(file, aside);
        Messages.Warning($"'{file}' cannot be used as a checkpoint: {damage.Message}. It is now '{aside}'.");
    }

    private void Read(string file)
    {
        using (var content = File.OpenRead(file))
        {
            if (!content.CanSeek || Path.GetFullPath(file).StartsWith("/dev/", StringComparison.Ordinal) && content.Length == 0)
                throw new IOException("it is not an ordinary file.");
        }

        try
        {
            sound.Add((file, Envelope.Open<RunCheckpoint>(File.ReadAllBytes(file))));
        }
        catch (InvalidDataException damage)
        {
            if (Envelope.IsNewer(damage)) throw Mistake($"{damage.Message}.");
            SetAside(file, damage);
        }
    }

    private RunCheckpoint Matching(RunCheckpoint saved, RunOrder order, Simulation simulation) =>
        saved.Mismatch(order, simulation.Settings) is not { } other ? saved
        : throw Mistake($"it belongs to a run with {other}. Name another file, or delete this one and '{Previous}'.");

    // At every moment one of the two names holds a whole checkpoint.
    private void Write<TState>(TState state)
    {
        try
        {
            using (var draft = File.Create(Draft))
            {
                draft.Write(Envelope.Seal(state));
                draft.Flush(flushToDisk: true);
            }

            if (File.Exists(path)) File.Move(path, Previous, overwrite: true);
            File.Move(Draft, path);
        }
        catch (IOException fault)
        {
            File.Delete(Draft);
            throw new IOException($"The checkpoint '{path}' could not be written, and the last one stays: {fault.Message}",
                fault);
        }
    }

    private ModelException Mistake(string cause) => new($"--checkpoint {path}: {cause}");
}
