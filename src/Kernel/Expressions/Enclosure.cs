namespace PoissonPlatform.Kernel.Expressions;

/// <summary>Bounds on a value. For a mask, the low one is "surely set" and the high one "possibly set".</summary>
internal sealed record Enclosure(Wire Low, Wire High)
{
    /// <summary>Whether both ends are one wire.</summary>
    public bool IsPoint => Low == High;

    public Wire Width => High - Low;

    /// <summary>The range between two numbers, in either order.</summary>
    public static Enclosure Between(Wire a, Wire b) => a == b ? new(a, a) : new(a.Min(b), a.Max(b));
}
