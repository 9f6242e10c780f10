using System.Globalization;

namespace PoissonPlatform;

/// <summary>A replication could not go on. The command line exits with 1.</summary>
/// <param name="cause">What went wrong, naming the flow, event or stage.</param>
/// <param name="time">The model's time.</param>
/// <param name="replication">The replication's number, from 0.</param>
/// <param name="place">The statement at fault.</param>
public sealed class SimulationException(string cause, double time, long replication, Place? place = null) : Exception(
    new Problem(string.Create(CultureInfo.InvariantCulture, $"{cause} (at time {time:G10}, in replication {replication})"), place)
        .ToString())
{
    /// <summary>What went wrong, without the time, replication and place.</summary>
    public string Cause { get; } = cause;

    /// <summary>The model's time.</summary>
    public double Time { get; } = time;

    /// <summary>The replication's number, from 0.</summary>
    public long Replication { get; } = replication;

    /// <summary>The statement at fault.</summary>
    public Place? Place { get; } = place;
}
