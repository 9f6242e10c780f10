namespace PoissonPlatform.Kernel.Planning;

/// <summary>Steps that read well.</summary>
internal static class RoundSteps
{
    /// <summary>The greatest of 1, 2 or 5 times a power of ten that is not above a value.</summary>
    public static double RoundDown(double value)
    {
        var text = (value * (1 + 1e-9)).ToString("e14", System.Globalization.CultureInfo.InvariantCulture);
        var digit = text[0] >= '5' ? '5' : text[0] >= '2' ? '2' : '1';
        return double.Parse(digit + text[text.IndexOf('e')..], System.Globalization.CultureInfo.InvariantCulture);
    }
}
