namespace PoissonPlatform;

/// <summary>One mistake in a model or its settings.</summary>
/// <param name="Cause">What is wrong and, where known, what would work.</param>
/// <param name="Place">Where it is, if it came from a file.</param>
public sealed record Problem(string Cause, Place? Place = null)
{
    private const int Margin = 60;

    /// <summary>The place and cause, then the line with a caret under the column.</summary>
    public override string ToString()
    {
        if (Place is null) return Cause;
        if (Place.LineText is not { } line) return $"{Place}: {Cause}";

        var column = Math.Clamp(Place.Column - 1, 0, line.Length);
        var from = Math.Max(0, column - Margin);
        var shown = string.Concat(line[from..Math.Min(line.Length, column + Margin)].Select(c => char.IsControl(c) ? ' ' : c));
        return $"{Place}: {Cause}\n  {shown}\n  {new string(' ', column - from)}^";
    }
}
