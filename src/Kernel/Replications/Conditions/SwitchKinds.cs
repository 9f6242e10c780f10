using PoissonPlatform.Kernel.Integration;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>1 if its argument is 0 or more, 0 if less.</summary>
internal sealed class ThresholdSwitch : Switch
{
    protected override double ValueOf(double argument) => argument >= 0 ? 1 : argument < 0 ? 0 : argument;

    protected override Bounds BoundsOf(double value) =>
        value == 1 ? new(0, double.PositiveInfinity) : new(double.NegativeInfinity, -double.Epsilon);
}

/// <summary>The sign of its argument. One that passes 0 between two doubles is 0 at the second.</summary>
internal sealed class Equality : Switch
{
    /// <summary>The slot of a level that is one whole side, or -1; and 1 if that is the left side, -1 if the right.</summary>
    public (int Slot, int Side) Level { get; init; }

    public override void Cross(double argument) => Set(Now.Value * argument < 0 ? 0 : ValueOf(argument), argument);

    protected override double ValueOf(double argument) => double.IsNaN(argument) ? argument : Math.Sign(argument);

    protected override Bounds BoundsOf(double value) =>
        value > 0 ? new(double.Epsilon, double.PositiveInfinity) : value < 0 ? new(double.NegativeInfinity, -double.Epsilon)
            : new(0, 0);
}

/// <summary>Its argument, rounded down.</summary>
internal sealed class FloorSwitch : Switch
{
    protected override double ValueOf(double argument) => Math.Floor(argument);

    protected override Bounds BoundsOf(double value) => new(value, Math.BitDecrement(value + 1));
}

/// <summary>How many of a table's points are at or before its argument.</summary>
internal sealed class Knots(ImmutableArray<double> points) : Switch
{
    protected override double ValueOf(double argument)
    {
        var (low, high) = (0, points.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (points[middle] <= argument) low = middle + 1;
            else high = middle;
        }

        return double.IsNaN(argument) ? argument : low;
    }

    protected override Bounds BoundsOf(double value) => new(
        value == 0 ? double.NegativeInfinity : points[(int)value - 1],
        value == points.Length ? double.PositiveInfinity : Math.BitDecrement(points[(int)value]));
}

/// <summary>The era of a history in which a time lies, so that a lagged jump is met as exactly as the jump itself.</summary>
internal sealed class Eras(History history) : Switch
{
    // The latest era's end is known only once the next has begun.
    public override Bounds Bounds => OwnBounds();

    protected override double ValueOf(double argument) => double.IsNaN(argument) ? argument : history.EraAt(argument);

    protected override Bounds BoundsOf(double value) => new(value, Math.BitDecrement(history.EndOf(value)));
}
