using System.Globalization;
using System.Text.Json;

namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>
/// The seconds that some replications took, with the mean of one output and its standard deviation where known.
/// </summary>
internal readonly record struct Timing(double Seconds, double Mean = double.NaN, double Sd = double.NaN);

/// <summary>Builds the programs under test, and runs them in turns.</summary>
internal sealed class Bench(bool quick)
{
    private readonly Lazy<string> poisson = new(Publish);
    private readonly Dictionary<string, string> compiled = [];

    public static string Root { get; } = FindRoot();

    public static string Scratch { get; } = Directory.CreateDirectory(Path.Combine(Root, "artifacts", "benchmarks")).FullName;

    /// <summary>The published program.</summary>
    public string Program => poisson.Value;

    /// <summary>How long the quicker side of a comparison should run.</summary>
    public double Seconds => quick ? 0.7 : 2;

    public static string Model(string name) => Path.Combine(Root, "benchmarks", "models", name + ".pos");

    /// <summary>A model among the public suites beside the checkout, or null if it is not there.</summary>
    public static string? Published(string path) =>
        Path.Combine(Root, "..", "shared", "data", "real-models", path) is var file && File.Exists(file) ? file : null;

    /// <summary>Runs the sides in turn for several rounds, and gives each one's round of median time.</summary>
    public Timing[] Alternate(params Func<Timing>[] sides)
    {
        var rounds = Enumerable.Range(0, quick ? 3 : 5).Select(_ => sides.Select(side => side()).ToArray()).ToArray();
        return [.. sides.Select((_, side) =>
            rounds.Select(round => round[side]).OrderBy(timing => timing.Seconds).ElementAt(rounds.Length / 2))];
    }

    /// <summary>
    /// The number of replications that takes <see cref="Seconds"/>, from trials that start at <paramref name="few"/>.
    /// </summary>
    public long Calibrate(Func<long, Timing> run, long few)
    {
        for (var replications = few; ; replications *= 4)
        {
            if (run(replications).Seconds is var seconds && seconds > Seconds / 3)
                return (long)Math.Ceiling(1.25 * replications * Seconds / seconds);
        }
    }

    /// <summary>Our <c>simulate_seconds</c> on one thread, unless the options say otherwise.</summary>
    public Timing Poisson(string model, long replications, string? output = null, params string[] options)
    {
        var result = Json(["run", model, "-n", $"{replications}", "--seed", "1", .. options.Contains("--threads")
            ? options
            : [.. options, "--threads", "1"]]);
        var seconds = result.GetProperty("timing").GetProperty("simulate_seconds").GetDouble();
        if (output is null) return new Timing(seconds);
        var summary = result.GetProperty("outputs").GetProperty(output);
        return new Timing(seconds, summary.GetProperty("mean").GetDouble(), summary.GetProperty("sd").GetDouble());
    }

    public JsonElement Json(params string[] arguments) =>
        JsonDocument.Parse(Command.Run(Program, [.. arguments, "--json"]).Output).RootElement;

    /// <summary>Runs a C++ program of this folder that prints its seconds and its mean.</summary>
    public Timing Native(string source, string workload, long replications)
    {
        if (!compiled.TryGetValue(source, out var program)) compiled[source] = program = Compile(source);
        var words = Command.Run(program, [workload, $"{replications}"]).Output.Split(' ');
        return new Timing(double.Parse(words[0], CultureInfo.InvariantCulture),
            double.Parse(words[1], CultureInfo.InvariantCulture));
    }

    public static string Compile(string source)
    {
        var program = Path.Combine(Scratch, Path.GetFileNameWithoutExtension(source));
        Command.Run("g++", ["-O3", "-march=native", "-o", program, Path.Combine(Root, "benchmarks", source)]);
        return program;
    }

    private static string Publish()
    {
        var folder = Path.Combine(Scratch, "published");
        Command.Run("dotnet", ["publish", Path.Combine(Root, "src", "Host"), "-c", "Release", "-o", folder, "-nodeReuse:false"]);
        return Path.Combine(folder, "poisson");
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "PoissonPlatform.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The benchmarks must run inside a checkout.");
        return folder.FullName;
    }
}
