using System.Diagnostics;

namespace PoissonPlatform.Manual.Tests;

/// <summary>A reader's terminal: Bash in a temporary folder that holds the examples, with <c>poisson</c> on the path.</summary>
internal sealed class Shell : IDisposable
{
    private const string Strict = "set -euo pipefail; trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT";

    private readonly string folder = Directory.CreateTempSubdirectory("poisson-manual-").FullName;

    public Shell()
    {
        foreach (var part in new[] { "examples", "examples/fitting" })
        {
            var copy = Directory.CreateDirectory(Path.Combine(folder, part)).FullName;
            foreach (var file in Directory.GetFiles(Checkout.File(part)))
                File.Copy(file, Path.Combine(copy, Path.GetFileName(file)));
        }
    }

    public void Save(string name, string text) => File.WriteAllText(Path.Combine(folder, name), text);

    /// <summary>Gives what a script prints. Any command that fails, fails the test.</summary>
    public async Task<string> Run(string script)
    {
        var start = new ProcessStartInfo("bash", ["-c", $"{Strict}\n{script}"])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = $"{AppContext.BaseDirectory}{Path.PathSeparator}{start.Environment["PATH"]}";
        start.Environment["no_proxy"] = "127.0.0.1";
        using var bash = Process.Start(start)!;
        using var patience = new Timer(_ => bash.Kill(entireProcessTree: true), null, TimeSpan.FromMinutes(5), TimeSpan.Zero);
        var printed = await Task.WhenAll(bash.StandardOutput.ReadToEndAsync(), bash.StandardError.ReadToEndAsync());
        await bash.WaitForExitAsync();

        Assert.True(bash.ExitCode == 0, $"Exit code {bash.ExitCode} from:\n{script}\n{printed[1]}");
        return printed[0];
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);
}
