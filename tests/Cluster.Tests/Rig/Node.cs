using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace PoissonPlatform.Cluster.Tests.Rig;

/// <summary>A process that a test has started.</summary>
internal sealed class Node : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new();
    private readonly StringBuilder error = new();

    public Node(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(error, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Output => Text(output);

    public string Error => Text(error);

    public int Id => process.Id;

    public async Task<Node> Says(string words, int times = 1)
    {
        bool HasSaid() => Output.Split(words).Length > times;
        await Eventually.True($"'{words}' is printed", () => Task.FromResult(HasSaid() || process.HasExited), () => Error);
        if (process.HasExited) await process.WaitForExitAsync();
        Assert.True(HasSaid(), $"It ended without saying '{words}':\n{Output}{Error}");
        return this;
    }

    public async Task<Node> Ends(int code)
    {
        await Eventually.True("the process ends", () => Task.FromResult(process.HasExited), () => Error);
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == code, $"Exit code {process.ExitCode}:\n{Error}");
        return this;
    }

    public async Task<JsonNode> Json() => JsonNode.Parse((await Ends(0)).Output)!;

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text) text.Append(line).Append('\n');
    }

    private static string Text(StringBuilder text)
    {
        lock (text) return text.ToString();
    }
}

internal static class Eventually
{
    public static async Task True(string what, Func<Task<bool>> holds, Func<string>? evidence = null)
    {
        for (var waited = Stopwatch.StartNew(); !await holds(); await Task.Delay(100))
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(3), $"Gave up waiting until {what}.\n{evidence?.Invoke()}");
    }
}
