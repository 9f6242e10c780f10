using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Precision;

/// <summary>How narrow a 95% interval must be, typed as <c>0.5</c>, <c>1%</c> or <c>size=1%</c>.</summary>
/// <param name="Output">The output, or null for the default ones.</param>
/// <param name="HalfWidth">The most that the interval may reach on either side of the mean.</param>
/// <param name="IsRelative">Whether that is a share of the mean.</param>
public sealed record PrecisionGoal(string? Output, double HalfWidth, bool IsRelative)
{
    /// <summary>Reads one, or throws <see cref="FormatException"/> with the cause.</summary>
    public static PrecisionGoal Parse(string text)
    {
        var sign = text.LastIndexOf('=');
        var width = text[(sign + 1)..].Trim();
        var isRelative = width.EndsWith('%');
        return Typed.Finite(isRelative ? width[..^1] : width) is > 0 and var number
            ? new(sign < 0 ? null : text[..sign].Trim(), isRelative ? number / 100 : number, isRelative)
            : throw new FormatException($"'{width}' must be above 0.");
    }

    /// <summary>One goal for each name that some goals mean.</summary>
    internal static List<PrecisionGoal> ForEach(
        IEnumerable<PrecisionGoal> goals, ImmutableArray<string> names, ImmutableArray<string> defaults) =>
        [.. goals.SelectMany(
            goal => ChosenOutputs.Among(names, goal.Output is null ? defaults : [goal.Output]), (goal, name) =>
                goal with { Output = name })];

    internal double Allowed(double mean) => IsRelative ? HalfWidth * Math.Abs(mean) : HalfWidth;

    /// <summary>How many times more data it takes to meet it, which is at most 1 once it is met.</summary>
    internal double Shortfall(double mean, double halfWidth) => halfWidth == 0 ? 0 : Math.Pow(halfWidth / Allowed(mean), 2);

    internal string Missed(double mean, double halfWidth) =>
        $"The interval of {Output} is ± {Say.Number(halfWidth, 3)}, and not the ± {Say.Number(Allowed(mean), 3)} "
            + "that was asked for";
}
