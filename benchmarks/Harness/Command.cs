using System.ComponentModel;
using System.Diagnostics;

namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>A program that has run to its end.</summary>
/// <param name="Output">Its standard output.</param>
/// <param name="Errors">Its standard error.</param>
/// <param name="Seconds">The time from launch to exit.</param>
/// <param name="PeakMegabytes">Its peak resident memory, if that was watched.</param>
internal sealed record Command(string Output, string Errors, double Seconds, double PeakMegabytes)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static Command Run(
        string program, string[] arguments, (string Name, string Value)[]? variables = null, bool watchMemory = false)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in variables ?? []) start.Environment[name] = value;
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        long peak = 0;
        while (!process.WaitForExit(watchMemory ? 20 : 1000))
        {
            if (watchMemory) peak = Math.Max(peak, Peak(process));
            if (clock.Elapsed > Patience) process.Kill(entireProcessTree: true);
        }

        var seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0
            ? new Command(output.Result, errors.Result, seconds, peak / 1e6)
            : throw new InvalidOperationException(
                $"{program} {string.Join(' ', arguments)} failed after {seconds:0} s:\n{errors.Result}{output.Result}");
    }

    /// <summary>Skips the benchmark, with the way to install what it needs, unless this command succeeds.</summary>
    public static void Require(string install, string program, params string[] arguments)
    {
        try
        {
            Run(program, arguments);
        }
        catch (Exception fault) when (fault is Win32Exception or InvalidOperationException)
        {
            throw new NotInstalledException($"it needs {install}");
        }
    }

    private static long Peak(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0; // It has just exited.
        }
    }
}
