using System.Diagnostics;

namespace PoissonPlatform.Workbench.Tests.Rig;

/// <summary>The real program, serving on a free port of loopback from a temporary folder.</summary>
internal sealed class Served : IDisposable
{
    private readonly string token;
    private Process? process;

    public Served(string token = "")
    {
        this.token = token;
        Directory.CreateDirectory(Path.Combine(Folder, "plugins"));
        Start();
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(Url) };
    }

    public static string Program { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "poisson.exe" : "poisson");

    public string Folder { get; } = Directory.CreateTempSubdirectory("poisson-").FullName;

    public string Url { get; private set; } = "http://127.0.0.1:0";

    public HttpClient Http { get; }

    /// <summary>After <see cref="Kill"/>, it comes back at the same address.</summary>
    public void Start()
    {
        process = Process.Start(new ProcessStartInfo(Program, ["serve", "--urls", Url, "--data", "data", "--plugins", "plugins"])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["POISSON_TOKEN"] = token },
        })!;
        var errors = process.StandardError.ReadToEndAsync();
        Url = process.StandardOutput.ReadLine()?.Split(' ') is ["Listening", "on", var url, ..]
            ? url
            : throw new InvalidOperationException($"The host did not start: {errors.Result}");
    }

    public void Kill()
    {
        process?.Kill();
        process?.WaitForExit();
        process?.Dispose();
        process = null;
    }

    public string Write(string relative, string text)
    {
        File.WriteAllText(Path.Combine(Folder, relative), text);
        return Path.Combine(Folder, relative);
    }

    public void Dispose()
    {
        Kill();
        Http.Dispose();
        Directory.Delete(Folder, recursive: true);
    }
}
