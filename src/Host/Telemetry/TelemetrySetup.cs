using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using PoissonPlatform.Host.Runs;

namespace PoissonPlatform.Host.Telemetry;

/// <summary>
/// Sends logs to standard error and metrics to <c>/metrics</c>, and all three signals by OTLP where that is asked for.
/// </summary>
internal static class TelemetrySetup
{
    /// <summary>The environment's <c>OTEL_</c> variables.</summary>
    public static List<KeyValuePair<string, string?>> Variables() =>
    [
        .. new ConfigurationBuilder().AddEnvironmentVariables().Build().AsEnumerable()
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal)),
    ];

    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        var settings = builder.Configuration;
        Kernel.KernelMetrics.Enable();
        builder.Services.AddSingleton<HostMetrics>();
        builder.Logging.AddConfiguration(settings.GetSection("Logging")).AddSimpleConsole(console => console.SingleLine = true);
        builder.Logging.AddConsole(console =>
        {
            // A log that no one reads must not hold up the jobs.
            (console.LogToStandardErrorThreshold, console.QueueFullMode) = (LogLevel.Trace, ConsoleLoggerQueueFullMode.DropWrite);
            console.FormatterName = settings["Logging:Console:FormatterName"]
                ?? (Console.IsErrorRedirected ? ConsoleFormatterNames.Json : ConsoleFormatterNames.Simple);
        });
        builder.Services.Configure<JsonConsoleFormatterOptions>(
            json => (json.TimestampFormat, json.UseUtcTimestamp) = ("O", true));

        var telemetry = builder.Services.AddOpenTelemetry().ConfigureResource(Describe).WithMetrics(metrics => Scraped(metrics));
        if (!AsksForOtlp(settings)) return;

        // Only this form of the exporter reads the variables of single signals, and it sends each signal that has a provider.
        // So a signal is left out by starving its provider or, for the metrics, by putting another in its place.
        if (settings["OTEL_METRICS_EXPORTER"] == "none")
            builder.Services.AddSingleton(_ => Scraped(Sdk.CreateMeterProviderBuilder().ConfigureResource(Describe)).Build());
        if (settings["OTEL_TRACES_EXPORTER"] == "none")
            builder.Services.ConfigureOpenTelemetryTracerProvider(traces => traces.SetSampler(new AlwaysOffSampler()));
        if (settings["OTEL_LOGS_EXPORTER"] == "none") builder.Logging.AddFilter<OpenTelemetryLoggerProvider>(null, LogLevel.None);
        telemetry.WithTracing(traces => traces.AddSource("PoissonPlatform.*"))
            .WithLogging(null, logs => logs.IncludeFormattedMessage = true);
        telemetry.UseOtlpExporter();
    }

    private static void Describe(ResourceBuilder resource) =>
        resource.AddService("poisson", serviceVersion: Origin.Version).AddEnvironmentVariableDetector();

    private static MeterProviderBuilder Scraped(MeterProviderBuilder metrics) => metrics
        .AddMeter("PoissonPlatform.*", "Microsoft.AspNetCore.Hosting")
        .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0);

    // Nothing is sent unasked, not even to the exporter's default address.
    private static bool AsksForOtlp(ConfigurationManager settings) => settings.GetChildren().Any(setting =>
        setting is { Key: var name, Value.Length: > 0 } && name.StartsWith("OTEL_", StringComparison.Ordinal)
        && (name.EndsWith("_ENDPOINT", StringComparison.Ordinal) || setting.Value == "otlp"));
}
