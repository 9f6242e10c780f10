using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using PoissonPlatform.Cluster.Wire;

namespace PoissonPlatform.Cluster.Dispatching;

/// <summary>
/// Hands out the ranges of a backlog as workers become free, and counts what comes back. One thread does all of it.
/// </summary>
internal sealed class Dispatcher(ClusterJob job, Backlog backlog) : IDisposable
{
    // A range that takes its workers down with it must not go round for ever.
    private const int MostLosses = 5;
    private const int BeatMilliseconds = 100, CancelMilliseconds = 400;
    private const double WorthwhileShareOfAim = 0.05;

    private readonly BlockingCollection<RangeAttempt> ended = [];
    private readonly HashSet<RangeAttempt> running = [];
    private readonly Stopwatch unserved = Stopwatch.StartNew();

    public void Run(Action<double> pulse, CancellationToken cancellation)
    {
        while (!backlog.IsDone)
        {
            HandOut();
            if (ended.TryTake(out var attempt, BeatMilliseconds, cancellation))
            {
                do Settle(attempt);
                while (ended.TryTake(out attempt));
            }

            // The pulse may block for long, so the workers are supplied first.
            HandOut();
            pulse(backlog.Progress);
        }

        if (backlog.Failure is { } failure) ExceptionDispatchInfo.Throw(failure);
    }

    public void Dispose() => Task.WaitAny(
        [Task.WhenAll(running.Where(attempt => !attempt.IsSilent).Select(attempt => attempt.Cancel()))], CancelMilliseconds);

    private void HandOut()
    {
        var connections = job.Coordinator.Connections;
        var stalled = running.Where(attempt => attempt.IsSilent).Select(attempt => attempt.Connection).ToHashSet();
        var sound = Array.FindAll(connections, connection => connection.IsReady && !stalled.Contains(connection));
        if (sound.Length > 0) unserved.Restart();
        else if (unserved.Elapsed.TotalSeconds > job.Patience && !connections.Any(one => one.IsUntried) && !backlog.IsDone)
            throw job.Coordinator.NoWorkers();

        var held = running.CountBy(attempt => attempt.Connection).ToDictionary();
        var orphans = new Queue<WorkRange>(backlog.Open.Where(range => range.Attempts.TrueForAll(attempt => attempt.IsSilent)));
        var (threads, aim) = (sound.Sum(connection => connection.Threads), job.AimSeconds);

        // Every thread gets a range before any gets a second to go on with. That one is only for a worker whose ranges are short.
        for (var depth = 1; depth <= 2; depth++)
        {
            foreach (var connection in sound.Where(connection => depth == 1 || job.Manages(connection, 2 * aim) >= 1))
            {
                for (held.TryAdd(connection, 0); held[connection] < depth * connection.Threads; held[connection]++)
                {
                    var range = orphans.TryDequeue(out var orphan) ? orphan
                        : backlog.Cut(job.Manages(connection, aim), job.Manages(connection, WorthwhileShareOfAim * aim), threads);
                    if (range is null) return;
                    Launch(range, connection);
                }
            }
        }
    }

    private void Launch(WorkRange range, WorkerConnection connection)
    {
        var attempt = new RangeAttempt(range, connection, job.Coordinator.Settings.Build);
        range.Attempts.Add(attempt);
        running.Add(attempt);
        _ = Task.Run(() => attempt.Run(ended.Add));
    }

    private void Settle(RangeAttempt attempt)
    {
        var (range, connection, reply) = (attempt.Range, attempt.Connection, attempt.Outcome!);
        running.Remove(attempt);
        range.Attempts.Remove(attempt);
        if (attempt.IsCancelled)
        {
            ClusterTelemetry.Ended(connection.Name, "dropped");
        }
        else if (reply.State == RangeState.Done)
        {
            Cancel(range);
            backlog.Count(range, reply);
            job.Learn(connection, range.Count, reply.Seconds);
            connection.Throughput.Add(range.Count);
            ClusterTelemetry.Counted(connection.Name, range.Count, reply.Seconds);
        }
        else
        {
            ClusterTelemetry.Ended(connection.Name, reply.Failure is null ? "lost" : "failed");
            if ((reply.Failure?.On(connection.Name) ?? Lose(range)) is { } failure) backlog.Fail(range, failure).ForEach(Cancel);
        }
    }

    private static ClusterException? Lose(WorkRange range) => ++range.Losses < MostLosses ? null : new(
        $"Replications {range.First} to {range.First + range.Count - 1} were handed out {MostLosses} times, and each time the " +
        "worker was lost. The model or a plugin may be ending the workers' processes.");

    private static void Cancel(WorkRange range) => range.Attempts.ForEach(attempt => _ = attempt.Cancel());
}
