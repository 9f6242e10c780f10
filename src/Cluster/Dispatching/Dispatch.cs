using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using PoissonPlatform.Cluster.Wire;

namespace PoissonPlatform.Cluster.Dispatching;

/// <summary>
/// Hands out the ranges of a backlog as workers become free, and counts what comes back. One thread does all of it.
/// </summary>
internal sealed class Dispatch(Campaign campaign, Backlog backlog) : IDisposable
{
    // A range that takes its workers down with it must not go round for ever.
    private const int MostLosses = 5;
    private const int BeatMilliseconds = 100, RecallMilliseconds = 400;
    private const double WorthwhileShareOfAim = 0.05;

    private readonly BlockingCollection<Flight> landed = [];
    private readonly HashSet<Flight> flying = [];
    private readonly Stopwatch unserved = Stopwatch.StartNew();

    public void Run(Action<double> pulse, CancellationToken cancellation)
    {
        while (!backlog.IsDone)
        {
            HandOut();
            if (landed.TryTake(out var flight, BeatMilliseconds, cancellation))
            {
                do Land(flight);
                while (landed.TryTake(out flight));
            }

            // The pulse may block for long, so the workers are supplied first.
            HandOut();
            pulse(backlog.Progress);
        }

        if (backlog.Failure is { } failure) ExceptionDispatchInfo.Throw(failure);
    }

    public void Dispose() => Task.WaitAny(
        [Task.WhenAll(flying.Where(flight => !flight.IsSilent).Select(flight => flight.Recall()))], RecallMilliseconds);

    private void HandOut()
    {
        var links = campaign.Coordinator.Links;
        var stalled = flying.Where(flight => flight.IsSilent).Select(flight => flight.Link).ToHashSet();
        var sound = Array.FindAll(links, link => link.IsReady && !stalled.Contains(link));
        if (sound.Length > 0) unserved.Restart();
        else if (unserved.Elapsed.TotalSeconds > campaign.Patience && !links.Any(link => link.IsUntried) && !backlog.IsDone)
            throw campaign.Coordinator.NoWorkers();

        var held = flying.CountBy(flight => flight.Link).ToDictionary();
        var orphans = new Queue<Piece>(backlog.Open.Where(piece => piece.Flights.TrueForAll(flight => flight.IsSilent)));
        var (threads, aim) = (sound.Sum(link => link.Threads), campaign.AimSeconds);

        // Every thread gets a range before any gets a second to go on with. That one is only for a worker whose ranges are short.
        for (var depth = 1; depth <= 2; depth++)
        {
            foreach (var link in sound.Where(link => depth == 1 || campaign.Manages(link, 2 * aim) >= 1))
            {
                for (; held.GetValueOrDefault(link) < depth * link.Threads; held[link] = held.GetValueOrDefault(link) + 1)
                {
                    var piece = orphans.TryDequeue(out var orphan) ? orphan
                        : backlog.Cut(campaign.Manages(link, aim), campaign.Manages(link, WorthwhileShareOfAim * aim), threads);
                    if (piece is null) return;
                    Launch(piece, link);
                }
            }
        }
    }

    private void Launch(Piece piece, Link link)
    {
        var flight = new Flight(piece, link, campaign.Coordinator.Settings.Build);
        piece.Flights.Add(flight);
        flying.Add(flight);
        _ = Task.Run(() => flight.Fly(landed.Add));
    }

    private void Land(Flight flight)
    {
        var (piece, link, reply) = (flight.Piece, flight.Link, flight.Outcome!);
        flying.Remove(flight);
        piece.Flights.Remove(flight);
        if (flight.IsRecalled)
        {
            ClusterTelemetry.Ended(link.Name, "dropped");
        }
        else if (reply.State == RangeState.Done)
        {
            Recall(piece);
            backlog.Count(piece, reply);
            campaign.Learn(link, piece.Count, reply.Seconds);
            link.Throughput.Add(piece.Count);
            ClusterTelemetry.Counted(link.Name, piece.Count, reply.Seconds);
        }
        else
        {
            ClusterTelemetry.Ended(link.Name, reply.Failure is null ? "lost" : "failed");
            if ((reply.Failure?.On(link.Name) ?? Lose(piece)) is { } failure) backlog.Fail(piece, failure).ForEach(Recall);
        }
    }

    private static ClusterException? Lose(Piece piece) => ++piece.Losses < MostLosses ? null : new(
        $"Replications {piece.First} to {piece.First + piece.Count - 1} were handed out {MostLosses} times, and each time the " +
        "worker was lost. The model or a plugin may be ending the workers' processes.");

    private static void Recall(Piece piece) => piece.Flights.ForEach(flight => _ = flight.Recall());
}
