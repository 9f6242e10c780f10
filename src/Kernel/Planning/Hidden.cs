namespace PoissonPlatform.Kernel.Planning;

/// <summary>Names for the parts that lowering adds. They come from text alone, never from the order of declarations.</summary>
internal static class Hidden
{
    // An invisible character, which keeps these apart from users' names.
    private const string Mark = "\u2063";

    public static string Name(string text) => Mark + text;

    public static bool Is(string name) => name.StartsWith(Mark, StringComparison.Ordinal);

    /// <summary>A text with hidden names as a message should show them.</summary>
    public static string Shown(string text) => text.Replace(Mark, "", StringComparison.Ordinal);
}
