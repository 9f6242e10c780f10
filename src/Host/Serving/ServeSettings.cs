using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Serving;

/// <summary>The host's settings, as bound from its file, its environment and its flags. docs/hosting.md describes each.</summary>
internal sealed class ServeSettings
{
    public string Urls { get; set; } = "http://127.0.0.1:5080";

    public string Data { get; set; } = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "poisson");

    /// <summary>Folders, parted by semicolons.</summary>
    public string Plugins { get; set; } = "";

    public string Token { get; set; } = "";

    /// <summary>More names by which a proxy reaches it, parted by semicolons.</summary>
    public string Hosts { get; set; } = "";

    public int QueuedJobs { get; set; } = 10_000;

    public int RunningJobs { get; set; } = Math.Clamp(Environment.ProcessorCount / 4, 2, 8);

    public int WaitingInMemory { get; set; } = 8;

    public double RequestMegabytes { get; set; } = 16;

    public double JobSeconds { get; set; } = 86_400;

    public double JobMegabytes { get; set; } = 2048;

    public double StoreMegabytes { get; set; } = 100_000;

    public double CheckpointSeconds { get; set; } = 1;

    public double KeepDays { get; set; } = 30;

    public string Cluster { get; set; } = "";

    public string ClusterTls { get; set; } = "";

    public double ClusterWait { get; set; } = Clustering.ClusterChoice.UsualWaitSeconds;

    public double ClusterRange { get; set; } = Clustering.ClusterChoice.UsualRangeSeconds;

    public static string[] List(string joined) =>
        joined.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    public static long Bytes(double megabytes) => (long)(megabytes * (1 << 20));

    /// <exception cref="ModelException">A setting is wrong.</exception>
    public static ServeSettings From(IConfiguration configuration)
    {
        const double Most = 1e9;
        var settings = new ServeSettings();
        foreach (var property in typeof(ServeSettings).GetProperties())
        {
            var section = configuration.GetSection(property.Name);
            var text = section.Value is { Length: > 0 } one
                ? one : string.Join(';', section.GetChildren().Select(item => item.Value));
            if (text == "") continue;
            try
            {
                property.SetValue(settings, property.GetValue(settings) switch
                {
                    int => (int)Typed.Whole(text, 1, (decimal)Most),
                    double => Math.Min(Typed.Positive(text), Most),
                    _ => (object)text,
                });
            }
            catch (FormatException mistake)
            {
                throw new ModelException($"The setting {property.Name}: {mistake.Message}");
            }
        }

        return settings;
    }
}
