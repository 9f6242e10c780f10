namespace PoissonPlatform.Charts;

/// <summary>A figure as plain, immutable data. An <see cref="IChartWriter"/> chooses its layout, ticks and colours.</summary>
/// <param name="Title">The heading.</param>
/// <param name="Panels">The plots, in reading order.</param>
public sealed record Chart(string Title, ImmutableArray<Panel> Panels)
{
    /// <summary>A sentence or two under the heading.</summary>
    public string Caption { get; init; } = "";
}

/// <summary>One plot.</summary>
/// <param name="Title">The heading.</param>
/// <param name="X">The horizontal axis.</param>
/// <param name="Y">The vertical axis.</param>
/// <param name="Marks">What is drawn, from back to front.</param>
public sealed record Panel(string Title, Axis X, Axis Y, ImmutableArray<Mark> Marks);

/// <summary>An axis. It covers the marks, except at an end that is given.</summary>
/// <param name="Label">What it measures.</param>
public sealed record Axis(string Label)
{
    /// <summary>Whether equal ratios get equal lengths. Values of 0 or less then lie beyond its lower end.</summary>
    public bool Logarithmic { get; init; }

    /// <summary>Whether it counts, so that only whole numbers get ticks.</summary>
    public bool Whole { get; init; }

    /// <summary>The lower end.</summary>
    public double? Min { get; init; }

    /// <summary>The upper end.</summary>
    public double? Max { get; init; }

    /// <summary>
    /// Names for the positions 0, 1, 2 and so on, in place of numbers. They read from the left, or from the top.
    /// </summary>
    public ImmutableArray<string> Categories { get; init; } = [];
}
