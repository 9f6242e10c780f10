using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>Levels that each follow x' = a + b x between jumps, which has a closed form and needs no step size.</summary>
internal sealed class LinearLevels(LaneContext lanes, Tolerance tolerance) : LaneMotion(lanes, tolerance)
{
    /// <summary>Below this, (e^z - 1) / z loses more digits than its series to z^5 does.</summary>
    private const double Small = 0.01;

    private static readonly double[] Series = [1.0 / 120, 1.0 / 24, 1.0 / 6, 0.5, 1];

    protected override StepTry Propose(LaneTape tape, Wire longest) => Step(tape, longest);

    protected override StepTry Step(LaneTape tape, Wire length)
    {
        var levels = Array.ConvertAll(Slopes.Slots, slot => tape[slot]);
        var lines = Slopes.AsLinear(Slopes.Record(tape.Compiler), levels, new Variation(tape.Now, levels))!;
        Wire[] At(Wire time) => [.. levels.Zip(lines, (level, line) => After(level, line.A, line.B, time))];
        var last = At(length);

        // Such a level is monotone.
        return new StepTry(length, last, [.. levels.Zip(last, Enclosure.Between)], At);
    }

    private static Wire After(Wire level, Wire a, Wire b, Wire time)
    {
        if (b.Constant == 0) return level + a * time;
        var z = b * time;
        var growth = MathFunctions.Apply(Function.Exp, [z])!;
        if (a.Constant == 0) return level * growth;
        var series = time * Series.Aggregate(z.Tape.Constant(1.0 / 720), (sum, term) => z.Tape.Constant(term).Plus(sum, z));
        return level * growth + a * (z.Apply(Op.Abs) < Small).Select(series, (growth - 1) * (a.Tape.Constant(1) / b));
    }
}
