using System.Globalization;

namespace PoissonPlatform.Fixtures;

public static class Stamp
{
    /// <summary>Tests make versions by overwriting these digits in the built file.</summary>
    public static int Version { get; } = int.Parse("version=000"[8..], CultureInfo.InvariantCulture);
}
