using Spectre.Console;

namespace PoissonPlatform.Host.Terminal;

/// <summary>
/// A bar on standard error, if that is a terminal and the work turns out to be long. It is wiped when disposed.
/// </summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(100);

    private readonly ManualResetEventSlim done = new();
    private readonly Thread? painter;
    private double share;

    public ProgressBar(string label)
    {
        if (Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb") return;
        painter = new Thread(() =>
        {
            if (!done.Wait(Delay)) Paint(label);
        })
        { IsBackground = true };
        painter.Start();
    }

    public void Report(double value) => Volatile.Write(ref share, value);

    public void Dispose()
    {
        done.Set();
        painter?.Join();
        done.Dispose();
    }

    // One line, redrawn in place with the cursor left visible, so that a killed process leaves the terminal as it found it.
    private void Paint(string label)
    {
        var console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        var clock = System.Diagnostics.Stopwatch.StartNew();
        var first = Volatile.Read(ref share);
        var width = Math.Clamp(console.Profile.Width - 1, 40, 79);
        var name = Plain.Shorten(Plain.Text(label), width / 4);
        var cells = width - Plain.Width(name) - 22;
        while (!done.Wait(Frame))
        {
            var now = Math.Clamp(Volatile.Read(ref share), 0, 1);
            var filled = (int)(now * cells);
            var time = now > first
                ? $"{Duration(clock.Elapsed.TotalSeconds * (1 - now) / (now - first))} left"
                : Duration(clock.Elapsed.TotalSeconds);
            Console.Error.Write($"\r{name} ");
            console.Write(new Text(new string('━', filled), Color.Green));
            console.Write(new Text(new string('─', cells - filled), Color.Grey));
            Console.Error.Write($" {Math.Floor(100 * now),3}%  {time,-14}");
        }

        Console.Error.Write($"\r{new string(' ', width)}\r");
    }

    private static string Duration(double seconds) =>
        seconds < 100 ? $"{Math.Ceiling(seconds)} s" : seconds < 6000 ? $"{seconds / 60:0} min" : seconds < 3.6e6
            ? $"{seconds / 3600:0} h"
            : "weeks";
}
