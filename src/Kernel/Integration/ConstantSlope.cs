namespace PoissonPlatform.Kernel.Integration;

/// <summary>For derivatives that are constant between jumps: one evaluation gives the exact path to the limit.</summary>
internal sealed class ConstantSlope(IOdeSystem system, int size) : Solver(system, size)
{
    protected override StepResult Advance(double limit, out bool slopeAtEnd)
    {
        // Scaling by a power of two is exact, so reading the arc rounds just as y + slope * time does.
        var length = BitConverter.Int64BitsToDouble(((BitConverter.DoubleToInt64Bits(limit - Time) >> 52) + 1) << 52);
        Arc.Cover(Time, limit, length);
        for (var i = 0; i < State.Length; i++)
        {
            Arc.Paths[i] = new(State[i], length * Slope[i]);
            Arc.Last[i] = State[i] + (limit - Time) * Slope[i];
        }

        slopeAtEnd = false;
        return StepResult.Taken;
    }
}
