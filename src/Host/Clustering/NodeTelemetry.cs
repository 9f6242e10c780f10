using System.Diagnostics;
using OpenTelemetry.Metrics;
using OpenTelemetry.Trace;
using PoissonPlatform.Host.Telemetry;

namespace PoissonPlatform.Host.Clustering;

/// <summary>Sends the traces and metrics of a worker or a command by OTLP, under the variables that <c>serve</c> heeds.</summary>
internal sealed class NodeTelemetry(IHost host, Activity? span) : IDisposable
{
    private static readonly ActivitySource Source = new(Traces.Name);

    /// <summary>Gives null where no <c>OTEL_</c> variable is set.</summary>
    /// <param name="verb">The name of a span that lasts until it is disposed, or null for none.</param>
    public static NodeTelemetry? Start(string? verb)
    {
        var variables = TelemetrySetup.Variables();
        if (variables.Count == 0) return null;
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.Configuration.AddInMemoryCollection(variables);
        builder.WebHost.UseKestrelCore();
        builder.AddTelemetry();

        // It is never started, so it listens nowhere. Asking for the providers sets them going.
        var host = builder.Build();
        _ = (host.Services.GetService<TracerProvider>(), host.Services.GetService<MeterProvider>());
        return new(host, verb is null ? null : Source.StartActivity(verb));
    }

    public void Dispose()
    {
        span?.Dispose();
        host.Dispose();
    }
}
