using System.Diagnostics;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>Spaces checkpoints by an interval, and further where saving would take over a twentieth of the time.</summary>
internal sealed class CheckpointTimer(TimeSpan interval)
{
    private const int WorkPerSaving = 20;
    private readonly Stopwatch sinceLast = Stopwatch.StartNew();
    private TimeSpan leastCost;
    private TimeSpan cost;

    // The lesser of the last two, because the first saving also compiles the serialiser.
    public bool IsDue => sinceLast.Elapsed >= interval && sinceLast.Elapsed >= leastCost * WorkPerSaving;

    public void Save(Action save)
    {
        sinceLast.Restart();
        save();
        (leastCost, cost) = (sinceLast.Elapsed < cost ? sinceLast.Elapsed : cost, sinceLast.Elapsed);
        sinceLast.Restart();
    }
}
