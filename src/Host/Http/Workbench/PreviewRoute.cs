using System.Text.Json;
using System.Text.Json.Serialization;
using System.Threading.Channels;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Jobs.Runs;
using PoissonPlatform.Host.Jobs.Scheduling;
using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Http.Workbench;

/// <summary>Streams a <see cref="Preview"/>. It takes turns with the jobs, and ends when its client leaves.</summary>
internal sealed class PreviewRoute(PluginCatalog catalog, Scheduler scheduler, IHostApplicationLifetime lifetime)
{
    private const string MediaType = "application/x-ndjson";
    private static readonly JsonSerializerOptions Json =
        new(RequestJson.Options) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public void Map(IEndpointRouteBuilder api) => api.MapPost("previews", Stream)
        .WithSummary("Run a model without storing a job, and stream its statistics as the replications arrive.")
        .WithDescription("Each line is a JSON object. The last has done: true or, if the run failed on the way, is a problem.")
        .Accepts<RunRequest>("*/*").Produces<PreviewFrame>(200, MediaType).MayFail(400, 413, 422);

    private static async Task Send(object line, HttpResponse response, CancellationToken abandoned)
    {
        if (!response.HasStarted) response.ContentType = MediaType;
        byte[] bytes = [.. JsonSerializer.SerializeToUtf8Bytes(line, Json), (byte)'\n'];
        await response.Body.WriteAsync(bytes, abandoned);
    }

    private async Task Stream(HttpContext http, CancellationToken abandoned)
    {
        var request = (RunRequest)await http.ReadJson(typeof(RunRequest));
        using var either = CancellationTokenSource.CreateLinkedTokenSource(abandoned, lifetime.ApplicationStopping);

        // Each frame replaces the one before, so a slow reader skips some and never holds up the run.
        var frames = Channel.CreateBounded<PreviewFrame>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
        var running = Run(request, frames.Writer, either.Token);
        try
        {
            await foreach (var frame in frames.Reader.ReadAllAsync(CancellationToken.None))
                await Send(frame, http.Response, abandoned);
            await running;
        }
        catch (Exception fault)
            when (http.Response.HasStarted && !abandoned.IsCancellationRequested && Problems.Describe(fault) is { } problem)
        {
            await Send(problem, http.Response, abandoned);
        }
        finally
        {
            await either.CancelAsync();
            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task Run(RunRequest request, ChannelWriter<PreviewFrame> frames, CancellationToken stop)
    {
        try
        {
            await TransientJob.Run(scheduler, context =>
            {
                using var lease = catalog.Lease();
                foreach (var frame in new Preview(request, lease, context).Frames()) frames.TryWrite(frame);
            }, stop);
        }
        finally
        {
            frames.Complete();
        }
    }
}
