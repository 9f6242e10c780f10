using System.Diagnostics;

namespace PoissonPlatform.Soak;

/// <summary>A <c>poisson serve</c> of its own, on a free port of loopback and a temporary folder.</summary>
internal sealed class SoakedHost : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("poisson-soak-");
    private readonly Process process;

    public SoakedHost(string program)
    {
        Plugins = folder.CreateSubdirectory("plugins").FullName;
        string[] words =
        [
            "serve", "--urls", "http://127.0.0.1:0", "--data", Path.Combine(folder.FullName, "data"), "--plugins", Plugins,
        ];
        process = Process.Start(new ProcessStartInfo(
            program, words)
        { RedirectStandardOutput = true, RedirectStandardError = true })!;
        process.BeginErrorReadLine();
        Address = new(process.StandardOutput.ReadLine()?.Split(' ')[^1]
            ?? throw new InvalidOperationException("The host did not start."));
    }

    public Uri Address { get; }

    public string Plugins { get; }

    public long Megabytes => Now.WorkingSet64 >> 20;

    public long PeakMegabytes => Now.PeakWorkingSet64 >> 20;

    public TimeSpan ProcessorTime => Now.TotalProcessorTime;

    private Process Now
    {
        get
        {
            process.Refresh();
            return process;
        }
    }

    public HttpClient Client() =>
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Address, Timeout = TimeSpan.FromMinutes(2) };

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        folder.Delete(recursive: true);
    }
}
