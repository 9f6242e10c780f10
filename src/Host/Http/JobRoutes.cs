using System.ComponentModel;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http.HttpResults;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Jobs.Scheduling;
using PoissonPlatform.Host.Telemetry;

namespace PoissonPlatform.Host.Http;

/// <summary>The routes that start, follow and end jobs. Jobs of every kind are followed under <c>/api/runs</c>.</summary>
internal sealed class JobRoutes(JobQueue queue, Planners planners, Downloads downloads, IHostApplicationLifetime lifetime)
{
    private const int UsualPage = 50, LargestPage = 1000, LongestWaitSeconds = 300, LooksPerHeartbeat = 100;
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(100);

    public void Map(IEndpointRouteBuilder api, IEnumerable<JobKind> kinds)
    {
        foreach (var kind in kinds)
        {
            api.MapPost(kind.Route, (HttpContext http, CancellationToken abandoned) => Submit(kind, http, abandoned))
                .WithSummary(kind.Description).WithDescription("Answers once the job is on disk.")
                .Accepts(kind.RequestType, "*/*").MayFail(400, 413, 429, 507);
        }

        api.MapGet("runs", List).WithSummary("List jobs, the newest first.").MayFail(400);
        var job = api.MapGroup("runs/{id}").MayFail(404);
        job.MapGet("", Show).WithSummary("A job's state and progress and, when it is done, its result.").MayFail(400);
        job.MapGet("events", Follow)
            .WithSummary("Server-sent events: the job, without its result, at each change until it ends.");
        job.MapGet("request", Request).WithSummary("The job's request, with its seed filled in.").Produces<object>();
        job.MapGet("result", Download).WithSummary("The result as a file, in any exporter's format.")
            .Produces<Stream>(200, "application/octet-stream").MayFail(400, 409);
        job.MapPost("cancel", Cancel).WithSummary("Cancel a job. One that has ended stays as it is.");
        job.MapDelete("", Delete).WithSummary("Remove a job and its result, cancelling it if need be.");
    }

    private static RequestException Unknown() =>
        new(StatusCodes.Status404NotFound, "There is no job with that id. It may have expired.");

    private JobRecord Find(string id) => queue.Find(id) ?? throw Unknown();

    private async Task<Accepted<JobView>> Submit(JobKind kind, HttpContext http, CancellationToken abandoned)
    {
        var request = await http.ReadJson(kind.RequestType);
        var job = await planners.Run(() => queue.Accept(kind, request), abandoned);
        return TypedResults.Accepted($"/api/runs/{job.Id}", JobView.Of(job));
    }

    private JobPage List(
        [Description("Jobs on a page, from 1 to 1000. The default is 50.")] string? limit,
        [Description("Where the page starts, as the page before gave it.")] string? after,
        [Description("Only jobs in this state.")] string? state)
    {
        var count = (int)(RequestBody.Whole(limit, nameof(limit), 1, LargestPage) ?? UsualPage);
        var only = state is null ? null : (JobState?)RequestJson.Choice(typeof(JobState), state, nameof(state));
        var jobs = queue.List(RequestBody.Whole(after, nameof(after), 0, long.MaxValue) ?? long.MaxValue, only).Take(count + 1)
            .ToList();
        var filter = only is null ? "" : $"&state={HostMetrics.Word(only)}";
        return new([.. jobs.Take(count).Select(row => JobView.Of(row.Job))])
        {
            Next = jobs.Count > count ? $"/api/runs?limit={count}&after={jobs[count - 1].Number}{filter}" : null,
        };
    }

    private async Task<JobView> Show(
        string id, [Description("Seconds to wait for the job to end before answering, up to 300.")] string? wait,
            CancellationToken abandoned)
    {
        if (RequestBody.Whole(wait, nameof(wait), 0, LongestWaitSeconds) is { } seconds)
            await Await(id, TimeSpan.FromSeconds(seconds), abandoned);
        var job = Find(id);
        return JobView.Of(job) with { Result = job.State == JobState.Done ? downloads.Json(job) : null };
    }

    private ServerSentEventsResult<JobView> Follow(string id, CancellationToken abandoned) =>
        TypedResults.ServerSentEvents(Changes(Find(id), abandoned));

    private async IAsyncEnumerable<JobView> Changes(JobRecord first, [EnumeratorCancellation] CancellationToken abandoned)
    {
        var (job, sent, quiet) = ((JobRecord?)first, (JobRecord?)null, 0);
        for (; job is not null && !lifetime.ApplicationStopping.IsCancellationRequested; job = queue.Find(first.Id))
        {
            if (job.State != sent?.State || job.Progress != sent.Progress || ++quiet == LooksPerHeartbeat)
            {
                (sent, quiet) = (job, 0);
                yield return JobView.Of(job);
            }

            if (job.Ended is not null) break;
            await Await(job.Id, BetweenLooks, abandoned);
        }
    }

    private async Task Await(string id, TimeSpan longest, CancellationToken abandoned)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(abandoned, lifetime.ApplicationStopping);
        await queue.Ended(id).WaitAsync(longest, either.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        abandoned.ThrowIfCancellationRequested();
    }

    private IResult Request(string id) => Results.Bytes(queue.Store.Request(id) ?? throw Unknown(), "application/json");

    private Task<IResult> Download(
        string id,
        [Description("An exporter's name or ending, such as csv. The default is json.")] string? format,
        [Description("summary, series, replications or paths. The last two run the job again.")] string? content,
        HttpContext http) => downloads.File(Find(id), format, content, http);

    private JobView Cancel(string id)
    {
        queue.Cancel(id);
        return JobView.Of(Find(id));
    }

    private NoContent Delete(string id) => queue.Delete(id) ? TypedResults.NoContent() : throw Unknown();
}
