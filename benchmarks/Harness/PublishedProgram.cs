using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace PoissonPlatform.Benchmarks.Harness;

/// <summary><c>poisson</c>, run as a user runs it, with some environment variables.</summary>
internal sealed partial record PublishedProgram(string Path, params (string Name, string Value)[] Variables)
{
    /// <summary>Our <c>simulate_seconds</c> on one thread, unless the options say otherwise.</summary>
    public Timing Run(string model, long replications, string? output = null, params string[] options) =>
        Read(Json(Words(model, replications, options)), replications, output);

    /// <summary>The steps and events of all mechanisms in such a run, as <c>--profile</c> counts them.</summary>
    public double Events(string model, long replications, params string[] options)
    {
        var profile = Command.Run(Path, [.. Words(model, replications, options), "--profile"], Variables).Errors;
        var events = Mechanism().Matches(profile).Sum(row => double.Parse(row.Groups[1].Value, CultureInfo.InvariantCulture));
        return events > 0 ? events : throw new InvalidOperationException($"The profile counts no events:\n{profile}");
    }

    public JsonElement Json(params string[] words) =>
        JsonElement.Parse(Command.Run(Path, [.. words, "--json"], Variables).Output);

    public static string[] Words(string model, long replications, params string[] options) =>
    [
        "run", model, "-n", $"{replications}", "--seed", "1", "--no-deterministic",
        .. options.Contains("--threads") ? options : [.. options, "--threads", "1"],
    ];

    public static Timing Read(JsonElement result, long replications, string? output)
    {
        var seconds = result.GetProperty("timing").GetProperty("simulate_seconds").GetDouble();
        if (output is null) return new(seconds, replications);
        var summary = result.GetProperty("outputs").GetProperty(output);
        return new(seconds, replications, summary.GetProperty("mean").GetDouble(), summary.GetProperty("sd").GetDouble());
    }

    // A name, the steps or events, and the draws.
    [GeneratedRegex(@"^\S+ +([\d,]+) +[\d,]+ ", RegexOptions.Multiline)]
    private static partial Regex Mechanism();
}
