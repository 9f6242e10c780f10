using System.Numerics;
using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Expressions;

/// <summary>
/// The vector body of a look-up in one dimension, with the bits of <see cref="TableLookup.At"/>. A small table is a chain of
/// selections. A large one guesses the row as if its points were evenly spaced, and bisects among the rows that remain.
/// </summary>
internal sealed class VectorTable
{
    private const int MostSelectedPoints = 12, MostSelectedSteps = 16;
    private readonly Table table;
    private readonly double rowsPerUnit;

    /// <summary>The most that a guess can lie past the row, and the bisections that then find it.</summary>
    private readonly int overshoot, bisections;

    /// <summary>The points, padded so that no bisection leaves them, and the values, with the last one twice.</summary>
    private readonly AlignedDoubles points, values;

    public VectorTable(Table table)
    {
        this.table = table;
        if (IsSmall) return;
        var (x, last, undershoot) = (table.X, table.X.Length - 1, 0);
        rowsPerUnit = last / (x[last] - x[0]);
        int Guess(double at) => (int)Math.Min((at - x[0]) * rowsPerUnit, last);
        for (var row = 1; row <= last; row++)
        {
            overshoot = Math.Max(overshoot, Guess(Math.BitDecrement(x[row])) - (row - 1));
            undershoot = Math.Max(undershoot, row - Guess(x[row]));
        }

        bisections = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)(overshoot + undershoot + 1)));
        (points, values) = (new AlignedDoubles(x.Length + (1 << bisections)), new AlignedDoubles(x.Length + 1));
        points.All.Fill(double.PositiveInfinity);
        x.CopyTo(points.All);
        values.All.Fill(table.Values[last]);
        table.Values.CopyTo(values.All);
    }

    private bool IsSmall => table.X.Length <= (table.Steps ? MostSelectedSteps : MostSelectedPoints);

    /// <summary>The body may hold addresses of this object's memory, so the caller must keep it alive.</summary>
    public Wire Record(Wire argument)
    {
        var tape = argument.Tape;
        var x = tape.Constant(table.X[^1]).Min(tape.Constant(table.X[0]).Max(argument));
        var (start, width, value, rise) = IsSmall ? Selected(x) : Gathered(x);
        return table.Steps ? x * 0 + value : value + (x - start) / width * rise;
    }

    private static unsafe Wire Gather(AlignedDoubles array, Wire row, int ahead = 0) => row.Tape.Apply(Op.Fma,
        row, row.Tape.Constant(sizeof(double)), row.Tape.Constant(Node.AddressBias + (long)Unsafe.AsPointer(ref array[ahead])))
        .Apply(Op.Gather);

    private (Wire Start, Wire Width, Wire Value, Wire Rise) Selected(Wire x)
    {
        var (p, v, last) = (table.X, table.Values, table.X.Length - 1);
        Wire Chain(int rows, Func<int, double> entry) => Enumerable.Range(1, Math.Max(rows - 1, 0))
            .Aggregate(x.Tape.Constant(entry(0)), (before, i) => entry(i) == entry(i - 1) ? before
                : (x >= p[i]).Select(x.Tape.Constant(entry(i)), before));

        // In the last row the share is 0, whatever the width and the rise.
        return (Chain(last + 1, i => p[i]), Chain(last, i => last == 0 ? 1 : p[i + 1] - p[i]),
            Chain(last + 1, i => v[i]), Chain(last, i => last == 0 ? 0 : v[i + 1] - v[i]));
    }

    private (Wire Start, Wire Width, Wire Value, Wire Rise) Gathered(Wire x)
    {
        var tape = x.Tape;

        // A NaN becomes row 0.
        var guess = tape.Constant(table.X.Length - 1).Min((x - table.X[0]) * rowsPerUnit).Apply(Op.Floor);
        var row = (guess - overshoot).Max(tape.Constant(0));
        for (var step = 1 << bisections >> 1; step > 0; step /= 2) row = (Gather(points, row, step) <= x).Select(row + step, row);
        var value = Gather(values, row);
        var (first, spacing) = (table.X[0], table.X[1] - table.X[0]);
        var isEven = table.X.Select((p, i) => p == i * spacing + first && (i == 0 || p - table.X[i - 1] == spacing))
            .All(holds => holds);
        var start = isEven ? row * spacing + first : Gather(points, row);
        return (start, isEven ? tape.Constant(spacing) : Gather(points, row, 1) - start, value, Gather(values, row, 1) - value);
    }
}
