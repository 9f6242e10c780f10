using System.ComponentModel;
using System.Text.Json;
using PoissonPlatform.Host.Jobs;

namespace PoissonPlatform.Host.Http;

/// <summary>A job as the API shows it.</summary>
internal sealed record JobView(
    string Id,
    string Kind,
    string Model,
    JobState State,
    [property: Description("From 0 to 1.")] double Progress,
    [property: Description("The time that it has run, without its waits.")] double Seconds,
    DateTimeOffset Created)
{
    public DateTimeOffset? Ended { get; init; }

    [Description("Why it failed.")]
    public string? Error { get; init; }

    [Description("When it is done and is asked for by its id: the object that its verb prints with --json.")]
    public JsonElement? Result { get; init; }

    public static JobView Of(JobRecord job) =>
        new(job.Id, job.Kind, job.Model, job.State, job.Progress, job.Seconds, job.Created)
        {
            Ended = job.Ended,
            Error = job.Error,
        };
}

/// <summary>Some jobs, the newest first.</summary>
internal sealed record JobPage(List<JobView> Runs)
{
    [Description("The path of the next page, if there is one.")]
    public string? Next { get; init; }
}
