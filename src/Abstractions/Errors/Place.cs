namespace PoissonPlatform;

/// <summary>Where something stands in a file. Lines and columns count from 1.</summary>
/// <param name="File">The file's name as the user gave it.</param>
/// <param name="Line">The line.</param>
/// <param name="Column">The column.</param>
/// <param name="LineText">The whole line, to show above a caret.</param>
public sealed record Place(string File, int Line, int Column, string? LineText = null)
{
    /// <summary>The place as <c>file:line:column</c>.</summary>
    public override string ToString() => $"{File}:{Line}:{Column}";
}
