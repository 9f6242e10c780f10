using System.Diagnostics;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PoissonPlatform.Host.Serving;

namespace PoissonPlatform.Host.Tests.Serving;

/// <summary>The whole host on a free port, within the tests' process so that its code is compiled only once.</summary>
internal sealed class InnerHost : Client
{
    private readonly WebApplication app;

    private InnerHost(WebApplication app) : base(app.Urls.Single()) => this.app = app;

    /// <summary>Starts it, with settings of the form <c>Name=value</c>.</summary>
    public static InnerHost In(Scratch scratch, params string[] settings)
    {
        string[] usual =
        [
            "Urls=http://127.0.0.1:0", $"Data={scratch["data"]}", $"Plugins={Directory.CreateDirectory(scratch["plugins"])}",
            "RunningJobs=2", "Logging:LogLevel:Default=None",
        ];
        var flags = usual.Concat(settings).Select(one => one.Split('=', 2)).Reverse().DistinctBy(pair => pair[0]);
        var app = Server.Build(ServeConfiguration.Read(
            null, flags.Select(pair => KeyValuePair.Create(pair[0], (string?)pair[1]))));
        app.Start();
        return new(app);
    }

    public T Service<T>() where T : notnull => app.Services.GetRequiredService<T>();

    public override void Dispose()
    {
        base.Dispose();
        Task.Run(() => app.StopAsync()).Wait();
        ((IDisposable)app).Dispose();
    }
}

/// <summary>The real program, which is killed outright when this is disposed.</summary>
internal sealed class HostProcess : Client
{
    private readonly StringBuilder log;

    private HostProcess(Process process, string url, StringBuilder log) : base(url) => (Process, this.log) = (process, log);

    public Process Process { get; }

    public string Log
    {
        get
        {
            lock (log) return log.ToString();
        }
    }

    public static HostProcess In(Scratch scratch, string words = "")
    {
        var process = scratch.Start(Scratch.Poisson, Scratch.Words($"serve --urls http://127.0.0.1:0 --data data {words}"));
        var log = new StringBuilder();
        process.ErrorDataReceived += (_, line) =>
        {
            lock (log) log.AppendLine(line.Data);
        };
        process.BeginErrorReadLine();
        if (process.StandardOutput.ReadLine()?.Split(' ') is ["Listening", "on", var url]) return new(process, url, log);
        process.WaitForExit();
        throw new InvalidOperationException($"The host did not start: {log}");
    }

    /// <summary>Sends SIGTERM, and gives the exit code.</summary>
    public int Terminate()
    {
        Process.Start("/bin/sh", ["-c", $"kill {Process.Id}"]).WaitForExit();
        Process.WaitForExit();
        return Process.ExitCode;
    }

    public override void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
        base.Dispose();
    }
}
