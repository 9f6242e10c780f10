namespace PoissonPlatform.Plugins.Exporters;

/// <summary>
/// Counts are held as doubles but written as integers, which is shorter and quicker, and never has an exponent.
/// </summary>
internal static class ExactWhole
{
    public static long? Of(double value) => double.IsInteger(value) && Math.Abs(value) <= Limits.Count ? (long)value : null;
}
