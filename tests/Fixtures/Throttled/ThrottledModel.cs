namespace PoissonPlatform.Throttled;

/// <summary>
/// A decay whose replications each sleep while the file named by THROTTLE_FILE exists. A test can so keep a job in mid-course
/// for as long as it likes, at no cost in processor time, and then let it end at once.
/// </summary>
public sealed class ThrottledModel : IModelPlugin
{
    private static readonly string? Throttle = Environment.GetEnvironmentVariable("THROTTLE_FILE");

    public string Name => "throttled";

    // Tests patch the last character in the built file, to make another version.
    public string Description => "edition=1";

    public Model Build() => new(Name)
    {
        Parameters = [new("rate", 0.1)],
        States = [new("X", StateKind.Stock, 100)],
        Flows = [new("decay", [new("X", 1)], [], new Reference("rate") * new Reference("X"))],
        Time = new() { End = 5, Step = 0.5 },
        Outputs = [new("root", new Opaque("root", Root, new Reference("X"))), new("edition", Description[^1] - '0')],
    };

    private static double Root(ReadOnlySpan<double> arguments)
    {
        if (File.Exists(Throttle)) Thread.Sleep(20);
        return Math.Sqrt(arguments[0]);
    }
}
