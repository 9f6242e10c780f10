using System.Text.Json;
using PoissonPlatform.Host.Jobs;
using PoissonPlatform.Host.Jobs.Scheduling;
using PoissonPlatform.Host.Jobs.Storage;
using PoissonPlatform.Host.Serving;
using PoissonPlatform.Host.Telemetry;

namespace PoissonPlatform.Host.Http;

/// <summary>
/// Writes results with the exporters in service. A file is whole before any of it is sent, so a failure is an error.
/// </summary>
internal sealed class Downloads(JobQueue queue, DataFolder data, IHostApplicationLifetime lifetime)
{
    public JsonElement Json(JobRecord job)
    {
        using var lease = queue.Catalog.Lease();
        return JsonElement.Parse(Bytes((Download.Stored)queue.Kind(job.Kind).Export(Result(job), null, null, lease)));
    }

    public async Task<IResult> File(JobRecord job, string? format, string? content, HttpContext http)
    {
        using var lease = queue.Catalog.Lease();
        var download = queue.Kind(job.Kind).Export(Result(job), format, content, lease);
        var name = string.Concat(job.Model.Take(60).Select(c => char.IsLetterOrDigit(c) ? c : '_'))
            + $"-{job.Id[..8]}{download.Ending}";

        // An exporter's page or picture may be opened in a browser, where it must not act as this site.
        http.Response.Headers.ContentSecurityPolicy = "sandbox";
        return download is Download.Replayed replayed
            ? Results.File(await Replay(job, replayed, http), download.MediaType, name)
            : Results.File(Bytes((Download.Stored)download), download.MediaType, name);
    }

    private static byte[] Bytes(Download.Stored download)
    {
        using var bytes = new MemoryStream();
        download.Write(bytes);
        return bytes.ToArray();
    }

    private byte[] Result(JobRecord job) => queue.Store.Result(job.Id) ?? throw (job.State == JobState.Done
        ? new RequestException(StatusCodes.Status404NotFound, "The job has just been removed.")
        : new RequestException(StatusCodes.Status409Conflict, $"The job is {HostMetrics.Word(job.State)}, so it has no result."));

    private async Task<Stream> Replay(JobRecord job, Download.Replayed download, HttpContext http)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted, lifetime.ApplicationStopping);
        var request = RequestJson.Read(queue.Store.Request(job.Id), queue.Kind(job.Kind).RequestType);
        var file = data.Scratch();
        http.Response.RegisterForDispose(file);
        await TransientJob.Run(queue.Scheduler, context =>
        {
            using var pinned = queue.Catalog.Reopen(queue.Store.Pins(job.Id));
            download.Write(new BoundedStream(file, queue.Settings), request, pinned, context);
        }, either.Token);
        file.Position = 0;
        return file;
    }

    // A job's limit on memory also bounds its download, so that no request can fill the disk.
    private sealed class BoundedStream(Stream inner, ServeSettings settings) : Stream
    {
        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => inner.Length;

        public override long Position { get => inner.Position; set => throw new NotSupportedException(); }

        public override void Write(byte[] buffer, int offset, int count)
        {
            if (inner.Position + count > ServeSettings.Bytes(settings.JobMegabytes))
                throw new RequestException(
                    422, $"The file would pass {settings.JobMegabytes} MB (the host's setting JobMegabytes).");
            inner.Write(buffer, offset, count);
        }

        public override void Flush() => inner.Flush();

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
