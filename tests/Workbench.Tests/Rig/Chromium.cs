using Microsoft.Playwright;

namespace PoissonPlatform.Workbench.Tests.Rig;

/// <summary>The system's own Chromium, with its background networking turned off.</summary>
internal static class Chromium
{
    public static string? Program { get; } = Environment.GetEnvironmentVariable("CHROMIUM")
        ?? Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);

    public static Task<IBrowser> Launch(IPlaywright playwright) => playwright.Chromium.LaunchAsync(new()
    {
        ExecutablePath = Program ?? throw new InvalidOperationException("Put chromium on the PATH, or name it in CHROMIUM."),
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync",
        ],
    });
}
