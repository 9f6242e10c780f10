namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>One measurement, as ratios from alternating runs of the published program.</summary>
internal interface IBenchmark
{
    /// <summary>What selects it on the command line.</summary>
    string Name { get; }

    IEnumerable<Row> Run(Bench bench);
}

/// <summary>One line of the table. <paramref name="From"/> gives the figures behind the ratio.</summary>
internal sealed record Row(string Title, string Measured, string Target, string From)
{
    public static Row AtLeast(string title, double ratio, double target, string from) =>
        new(title, $"{ratio:0.00}", $"at least {target}: {(ratio >= target ? "met" : "missed")}", from);

    public static Row AtMost(string title, double ratio, double target, string from) =>
        new(title, $"{ratio:0.00}", $"at most {target}: {(ratio <= target ? "met" : "missed")}", from);

    public static Row Skipped(string title, string reason) => new(title, "not run", "", reason);
}
