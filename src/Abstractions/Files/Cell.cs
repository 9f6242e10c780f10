namespace PoissonPlatform;

/// <summary>One cell of a <see cref="Sheet"/>.</summary>
/// <param name="Text">Its text, without quotes or surrounding space.</param>
/// <param name="Place">Where it starts.</param>
public sealed record Cell(string Text, Place Place)
{
    /// <summary>Whether it is empty, or holds a usual mark for a missing value such as <c>NA</c>.</summary>
    public bool IsMissing =>
        Text.Length <= 4 && Text.ToUpperInvariant() is "" or "NA" or "N/A" or "#N/A" or "NAN" or "NULL" or "-" or ".";

    /// <summary>Whether it is a number, with either decimal mark.</summary>
    public bool IsNumber => NumberReading.Of(Text).IsNumber;
}
