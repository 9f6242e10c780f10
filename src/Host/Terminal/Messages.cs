namespace PoissonPlatform.Host.Terminal;

/// <summary>What goes to standard error.</summary>
internal static class Messages
{
    public static void Error(string cause) => Note($"error: {cause}");

    /// <summary>A mistake in a file starts with its place, which editors can follow.</summary>
    public static void Error(Problem problem) => Note(problem.Place is null ? $"error: {problem}" : problem.ToString());

    public static void Warning(string text) => Note($"warning: {text}");

    public static void Note(string text) => Console.Error.WriteLine(Plain.Lines(text));
}
