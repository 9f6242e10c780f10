using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Comparison;

/// <summary>New values for parameters or start values, typed as <c>p=1</c> or <c>p=1,q=2</c>.</summary>
/// <param name="Values">Each name with its value.</param>
public sealed record NewValues(params ImmutableArray<(string Name, double Value)> Values)
{
    /// <summary>Reads them, or throws <see cref="FormatException"/> with the cause.</summary>
    public static NewValues Parse(string text) => new([.. Typed.Assignments(text)]);
}
