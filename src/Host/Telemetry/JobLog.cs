using PoissonPlatform.Host.Jobs;

namespace PoissonPlatform.Host.Telemetry;

/// <summary>The host's log messages. Each name in braces is a field of the structured record.</summary>
internal static partial class JobLog
{
    [LoggerMessage(1, LogLevel.Information, "Job {JobId} accepted: {Kind} of {Model}")]
    public static partial void Accepted(this ILogger log, string jobId, string kind, string model);

    [LoggerMessage(EventId = 2, Message = "Job {JobId} ended: {State} after {Seconds} s {Error}")]
    public static partial void Ended(
        this ILogger log, LogLevel level, string jobId, JobState state, double seconds, string error);

    [LoggerMessage(3, LogLevel.Information, "Resuming {Count} unfinished jobs")]
    public static partial void Resuming(this ILogger log, int count);

    [LoggerMessage(4, LogLevel.Warning, "Job {JobId} passes over a checkpoint: {Cause}")]
    public static partial void CheckpointPassedOver(this ILogger log, string jobId, string cause);

    [LoggerMessage(5, LogLevel.Error, "A fault in {Work}: {Fault}")]
    public static partial void Fault(this ILogger log, string work, string fault);

    [LoggerMessage(6, LogLevel.Information, "Expired {Count} jobs")]
    public static partial void Expired(this ILogger log, int count);

    [LoggerMessage(7, LogLevel.Warning, "Old jobs could not be expired: {Cause}")]
    public static partial void SweepFailed(this ILogger log, string cause);
}
