using System.Diagnostics;
using PoissonPlatform.Host.Jobs;

namespace PoissonPlatform.Host.Telemetry;

/// <summary>A trace for each job. Its id is the job's, so the spans from before and after a restart stand together.</summary>
internal static class Traces
{
    public const string Name = "PoissonPlatform.Host";
    private static readonly ActivitySource Source = new(Name);

    /// <summary>The span of one opening of a job.</summary>
    public static Activity? OfJob(JobRecord job)
    {
        var trace = new ActivityContext(ActivityTraceId.CreateFromString(job.Id), default, ActivityTraceFlags.Recorded);
        return Source.StartActivity($"{job.Kind} job", ActivityKind.Consumer, trace)
            ?.SetTag("poisson.job.id", job.Id).SetTag("poisson.model", job.Model);
    }

    public static void Describe(Activity? span, JobRecord job) => span?.SetTag("poisson.job.state", HostMetrics.Word(job.State))
        .SetStatus(job.State == JobState.Failed ? ActivityStatusCode.Error : ActivityStatusCode.Unset, job.Error);

    public static T Within<T>(string part, Func<T> work)
    {
        using var span = Source.StartActivity(part);
        return work();
    }
}
