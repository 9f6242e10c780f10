namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>A table in Markdown. Its name selects its benchmarks, and marks its place in the page of figures.</summary>
internal sealed class FigureTable(string name, params string[] columns)
{
    public static FigureTable Ratios { get; } =
        new("ratios", "Workload", "Ratio", "Range", "Target", "C++", "Poisson", "Means");

    public static FigureTable Further { get; } = new("further", "Workload", "Ratio", "Range", "C++", "Poisson", "Means");

    public static FigureTable Cliffs { get; } = new("cliffs", "The line", "Sliced", "By `ssa`", "At most");

    public static FigureTable Builds { get; } =
        new("builds", "Workload", "Time over the other's", "Range", "At most", "This build", "The other", "Means");

    public static FigureTable Also { get; } = new("also", "Comparison", "Measured", "Target", "From");

    public static FigureTable Extras { get; } = new("extras", "Comparison", "Measured", "Target", "From");

    public string Name => name;

    public string Head => $"{Join(columns)}\n{Join(columns.Select(_ => "---"))}";

    public string Line(Row row) =>
        Join([row.Title, .. row.Cells, .. Enumerable.Repeat("", columns.Length - 1 - row.Cells.Length)]);

    private static string Join(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
}

/// <summary>One line of a table. No two in a table have the same title.</summary>
internal sealed record Row(string Title, params string[] Cells)
{
    public static Row AtLeast(string title, double ratio, double target, string from) =>
        new(title, Digits(ratio), $"at least {Verdict(target, ratio >= target)}", from);

    public static Row AtMost(string title, double ratio, double target, string from) =>
        new(title, Digits(ratio), $"at most {Verdict(target, ratio <= target)}", from);
}
