namespace PoissonPlatform.Charts;

/// <summary>Something drawn in a panel. A value that is not finite leaves a gap.</summary>
public abstract record Mark
{
    private protected Mark()
    {
    }

    /// <summary>Its entry in the legend, if it has one.</summary>
    public string? Label { get; init; }

    /// <summary>Its place in the writer's palette, from 0. Marks that belong together share one.</summary>
    public int Colour { get; init; }

    /// <summary>Whether it is drawn lightly, as background to the others.</summary>
    public bool Faint { get; init; }
}

/// <summary>A line through points, in the order given.</summary>
/// <param name="X">Their horizontal coordinates.</param>
/// <param name="Y">Their vertical coordinates.</param>
public sealed record Line(ImmutableArray<double> X, ImmutableArray<double> Y) : Mark
{
    /// <summary>Whether it is dashed.</summary>
    public bool Dashed { get; init; }
}

/// <summary>The band between two lines.</summary>
/// <param name="X">The horizontal coordinates.</param>
/// <param name="Low">The lower line.</param>
/// <param name="High">The upper line.</param>
public sealed record Ribbon(ImmutableArray<double> X, ImmutableArray<double> Low, ImmutableArray<double> High) : Mark;

/// <summary>Separate points.</summary>
/// <param name="Items">The points.</param>
public sealed record Points(ImmutableArray<Point> Items) : Mark;

/// <summary>One point, with whiskers if it has intervals.</summary>
/// <param name="X">Its horizontal coordinate.</param>
/// <param name="Y">Its vertical coordinate.</param>
/// <param name="YInterval">The vertical whisker.</param>
/// <param name="XInterval">The horizontal whisker.</param>
public readonly record struct Point(double X, double Y, Interval? YInterval = null, Interval? XInterval = null);

/// <summary>Bars, upright or lying.</summary>
/// <param name="Items">The bars.</param>
public sealed record Bars(ImmutableArray<Bar> Items) : Mark;

/// <summary>One bar, as the rectangle that it covers.</summary>
/// <param name="X">Its horizontal extent.</param>
/// <param name="Y">Its vertical extent.</param>
public readonly record struct Bar(Interval X, Interval Y);

/// <summary>A line right across a panel, at a value to compare with.</summary>
/// <param name="At">The value.</param>
/// <param name="Vertical">Whether the value is on the horizontal axis.</param>
public sealed record ReferenceLine(double At, bool Vertical = false) : Mark
{
    /// <summary>Whether it is dashed.</summary>
    public bool Dashed { get; init; } = true;
}
