using System.Diagnostics;

namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>A program that has run to its end.</summary>
/// <param name="Output">Its standard output.</param>
/// <param name="Seconds">The time from launch to exit.</param>
/// <param name="PeakMegabytes">Its peak resident memory, if that was watched.</param>
internal sealed record Command(string Output, double Seconds, double PeakMegabytes)
{
    public static Command Run(string program, IEnumerable<string> arguments, bool watchMemory = false)
    {
        var began = Stopwatch.GetTimestamp();
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        long peak = 0;
        while (watchMemory && !process.WaitForExit(10)) peak = Math.Max(peak, Peak(process));
        process.WaitForExit();
        return process.ExitCode == 0
            ? new Command(output.Result, Stopwatch.GetElapsedTime(began).TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException(
            $"{program} {string.Join(' ', arguments)} failed:\n{errors.Result}{output.Result}");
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
