using PoissonPlatform.Host.Telemetry;

namespace PoissonPlatform.Host.Serving;

/// <summary>Gathers the host's configuration. Flags override the environment, which overrides the file.</summary>
internal static class ServeConfiguration
{
    private const string UsualFile = "poisson.json";
    private static readonly string[] Sections = ["Logging", "Kestrel"];

    private static readonly Dictionary<string, string?> Defaults = new()
    {
        ["Logging:LogLevel:Default"] = "Information",
        ["Logging:LogLevel:Microsoft"] = "Warning",
        ["Logging:LogLevel:System"] = "Warning",

        // The verb words a failure to start itself.
        ["Logging:LogLevel:Microsoft.Extensions.Hosting.Internal.Host"] = "Critical",
    };

    /// <exception cref="ModelException">The file cannot be read, or names a setting that there is not.</exception>
    public static IConfiguration Read(string? file, IEnumerable<KeyValuePair<string, string?>> flags)
    {
        return new ConfigurationBuilder().AddInMemoryCollection(Defaults).AddConfiguration(FromFile(file))
            .AddInMemoryCollection(TelemetrySetup.Variables())
            .AddEnvironmentVariables("ASPNETCORE_").AddEnvironmentVariables("POISSON_").AddInMemoryCollection(flags).Build();
    }

    private static IConfigurationRoot FromFile(string? path)
    {
        if (path is null && !File.Exists(UsualFile)) return new ConfigurationBuilder().Build();
        path ??= UsualFile;
        IConfigurationRoot read;
        try
        {
            using var file = File.OpenRead(path);
            read = new ConfigurationBuilder().AddJsonStream(file).Build();
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or FormatException or System.Text.Json.JsonException)
        {
            throw new ModelException($"The settings in '{path}' cannot be read: {fault.Message}");
        }

        string[] names = [.. typeof(ServeSettings).GetProperties().Select(property => property.Name), .. Sections];
        var unknown = read.GetChildren().Select(section => section.Key)
            .FirstOrDefault(key => !names.Contains(key, StringComparer.OrdinalIgnoreCase)
                && !key.StartsWith("OTEL_", StringComparison.Ordinal));
        return unknown is null ? read
            : throw new ModelException($"{path}: there is no setting '{unknown}'.{Spelling.Suggest(unknown, names)}");
    }
}
