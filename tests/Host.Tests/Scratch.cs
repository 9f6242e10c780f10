using System.Diagnostics;
using System.Text.Json;

namespace PoissonPlatform.Host.Tests;

/// <summary>A temporary folder outside the checkout, in which the real program can be run.</summary>
internal sealed class Scratch : IDisposable
{
    public static string Poisson { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows()
        ? "poisson.exe"
        : "poisson");

    public static string Sir { get; } = Checkout.File("examples/sir.pos");

    public static string Examples { get; } = Path.Combine(AppContext.BaseDirectory, "examples");

    public string Root { get; } = Directory.CreateTempSubdirectory("poisson-").FullName;

    public Dictionary<string, string> Environment { get; } = [];

    public string[] Entries =>
        [.. Directory.GetFileSystemEntries(Root).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    public string this[string relative] => Path.Combine(Root, relative);

    public string Write(string relative, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[relative])!);
        File.WriteAllText(this[relative], text);
        return this[relative];
    }

    /// <summary>Runs <c>poisson</c> with these words, in which SIR stands for the example model.</summary>
    public Outcome Run(string words, params string[] more) => Finish(Start(Poisson, [.. Words(words), .. more]));

    public static IEnumerable<string> Words(string words) =>
        words.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word == "SIR" ? Sir : word);

    public Process Start(string program, params IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program,
            arguments)
        { WorkingDirectory = Root, RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in Environment) start.Environment[name] = value;
        return Process.Start(start)!;
    }

    public static Outcome Finish(Process process)
    {
        using (process)
        {
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (process.WaitForExit(TimeSpan.FromMinutes(5))) return new(process.ExitCode, output.Result, error.Result);
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{process.StartInfo.FileName} did not end.");
        }
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}

internal sealed record Outcome(int Code, string Output, string Error)
{
    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"Exit code {Code}:\n{Error}\n{Output}");
        return this;
    }

    public JsonElement Json => JsonElement.Parse(Output);

    public double Statistic(string output, string name) =>
        Succeeded().Json.GetProperty("outputs").GetProperty(output).GetProperty(name).GetDouble();

    public void HasMean(string output, double exact, double bias = 0)
    {
        var allowed = 4 * Statistic(output, "sd") / Math.Sqrt(Json.GetProperty("replications").GetDouble()) + bias;
        Assert.InRange(Statistic(output, "mean"), exact - allowed, exact + allowed);
    }
}
