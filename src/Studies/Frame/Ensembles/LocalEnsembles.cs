using System.Runtime.ExceptionServices;

namespace PoissonPlatform.Studies;

/// <summary>Runs ensembles on this machine's kernel.</summary>
internal sealed class LocalEnsembles : IEnsembles
{
    private const int TrialsForEachThread = 4;

    /// <inheritdoc/>
    public ImmutableArray<Outcome> Run(IReadOnlyList<Trial> trials, StudyContext context)
    {
        if (trials.Count == 0) return [];
        var threads = trials[0].Settings.Threads ?? Environment.ProcessorCount;
        if (threads > 1 && trials.Count >= TrialsForEachThread * threads) return SideBySide(trials, threads, context);
        double count = trials.Count;
        return [.. trials.Select((trial, i) => RunOne(trial, context.Part(i / count, (i + 1) / count)))];
    }

    private static Outcome RunOne(Trial trial, StudyContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var simulation = trial.Prepare(context.Plugins);
        var count = simulation.Settings.Replications!.Value;
        var rows = trial.KeepsRows ? new Rows(simulation.Shape, trial.First, count) : null;
        var tally = simulation.RunRange(
            trial.First, count, new() { Cancellation = context.Cancellation, Progress = context.Progress, Sink = rows });
        return new(simulation.Finish(tally), tally, rows);
    }

    // With many trials, planning is much of the work, so each thread takes whole trials. The first failure in order is thrown.
    private static ImmutableArray<Outcome> SideBySide(IReadOnlyList<Trial> trials, int threads, StudyContext context)
    {
        var outcomes = new Outcome[trials.Count];
        var failures = new Exception?[trials.Count];
        var (quiet, done) = (context with { Progress = null }, 0);
        Parallel.For(0, trials.Count, new ParallelOptions { MaxDegreeOfParallelism = threads }, (i, loop) =>
        {
            try
            {
                outcomes[i] = RunOne(trials[i] with { Settings = trials[i].Settings with { Threads = 1 } }, quiet);
                context.Reached(Interlocked.Increment(ref done) / (double)trials.Count);
            }
            catch (Exception failure)
            {
                failures[i] = failure;
                loop.Break();
            }
        });
        if (Array.Find(failures, failure => failure is not null) is { } first) ExceptionDispatchInfo.Throw(first);
        return [.. outcomes];
    }
}
