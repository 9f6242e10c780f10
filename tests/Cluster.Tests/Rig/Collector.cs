using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace PoissonPlatform.Cluster.Tests.Rig;

/// <summary>Stands in for an OTLP collector, and keeps the bodies that it is sent.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly ConcurrentQueue<byte[]> bodies = [];
    private readonly WebApplication app;

    public Collector()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(Keep);
    }

    public async Task Serve(Site site)
    {
        await app.StartAsync();
        site.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = app.Urls.Single();
        site.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        site.Variables["OTEL_BSP_SCHEDULE_DELAY"] = "500";
    }

    public bool HasBodyWith(params byte[][] parts) => bodies.Any(body => parts.All(part => body.AsSpan().IndexOf(part) >= 0));

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task Keep(HttpContext http)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body);
        bodies.Enqueue(body.ToArray());
    }
}
