using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// Finds how far along a step some values can be sampled without missing a peak, by the bounds of <see cref="Resolution"/>.
/// The switches count as they are locked.
/// </summary>
internal sealed class PeakGuard
{
    /// <summary>A peak takes many more pieces of a history than this, so a stretch that reads no more cannot hide one.</summary>
    private const int MostLaggedPieces = 8;

    /// <summary>The lengths of the probes in <see cref="Holds"/>, as shares of the stretch.</summary>
    private const double ProbeWithLevels = 1.0 / 64, ProbeOfTime = 1.0 / (1 << 20);

    private const int FirstThird = 4, CellsOfMoving = 6;

    private readonly DenseOutput output;
    private readonly double[] values, work;
    private readonly List<(Switch Switch, int Cell)> switches = [];
    private readonly List<(int Slot, int Cell)> inputs = [];

    /// <summary>Each has six cells: start, end, least, greatest, and the two thirds. The time is component -1.</summary>
    private readonly List<(int Component, int Cell)> moving = [];

    private readonly Routine isAnySharp, verdicts, turns;
    private readonly bool[] isRefused;
    private int cells;

    private PeakGuard(ReplicationState replication, DenseOutput output, List<Wire> watched)
    {
        (this.output, values) = (output, replication.Values);
        var (tape, needed) = (new Tape(), Wire.InOrder(watched, IsSwitch));
        var copy = new Substitution(AssignCells(tape, needed), tape);
        work = new double[cells];

        Wire Cell(int cell) => tape.Load(new Address(cell));
        Substitution At(int offset) => new(moving.ToDictionary(each => Cell(each.Cell), each => Cell(each.Cell + offset)));
        var resolution = new Resolution(
            moving.Select(each => each.Cell)
                .ToDictionary(Cell, c => (Cell(c), Cell(c + 1), new Enclosure(Cell(c + 2), Cell(c + 3)))),
            thirds: (At(FirstThird), At(FirstThird + 1)));

        // A floor is resolved only while its argument moves by 1 at most.
        Wire Pieces(Wire read) =>
            tape.Invoke(((History)read.Call!.Function.Target!).PiecesBefore, copy.Of(read.Operands.ElementAt(1)));
        var lagged = needed.Where(wire => wire.Call?.Function.Target is History { IsStepwise: false })
            .Select(read => (Pieces(read) / MostLaggedPieces).Apply(Op.Floor));

        // Where a locked branch has no value, the solver samples the other branch, and the bounds say nothing of that.
        verdicts = new Routine(tape,
            [.. watched.Select(copy.Of).Concat(lagged).Distinct()
                .Select(each => resolution.Of(each) & !resolution.BreaksDown(each))],
            work);
        (isAnySharp, isRefused) = (new Routine(tape, [resolution.IsAnySharp], work), new bool[verdicts.Results.Length]);
        turns = new Routine(tape, needed.Where(wire => wire.Node.Function is Function.Sin or Function.Cos)
            .Select(wave => resolution.Change(copy.Of(wave.Operand(0))).Apply(Op.Abs) > Math.PI), work);
    }

    private static ReadOnlySpan<double> ProbePlaces => [0.118, 0.436, 0.854];

    /// <summary>A guard of values on the switchboard's tape, or null if all are polynomials in what moves.</summary>
    public static PeakGuard? For(ReplicationState replication, DenseOutput output, IEnumerable<Wire> watched) =>
        watched.Where(replication.Switchboard.Compiler.IsCurved).ToList() is { Count: > 0 } curved
            ? new PeakGuard(replication, output, curved)
            : null;

    /// <summary>The end of the stretch if that hides nothing, or else of its first half, and so on.</summary>
    public double ResolvedUntil(double from, double to)
    {
        foreach (var (slot, cell) in inputs) work[cell] = values[slot];
        foreach (var (locked, cell) in switches) work[cell] = locked.Now.Value;

        // No stretch is short enough at a singular point.
        var shortest = 1e-13 * Math.Max(Math.Abs(from), 1e-3);
        while (to - from > 2 * shortest && !Holds(from, to, withLevels: true)) to = from + (to - from) / 2;
        return to;
    }

    private static bool IsSwitch(Wire wire) => wire.Call?.Function.Target is Switch;

    /// <summary>Gives each slot and switch that the values read a place in the work array.</summary>
    private Dictionary<Wire, Wire> AssignCells(Tape tape, List<Wire> needed)
    {
        var components = output.Equations.Slots.Index().ToDictionary(each => each.Item, each => each.Index);
        components[Scope.TimeSlot] = -1;
        var places = new Dictionary<Wire, Wire>();
        foreach (var wire in needed.SelectMany(wire => wire.Operands).Where(IsSwitch).Distinct())
        {
            switches.Add(((Switch)wire.Call!.Function.Target!, cells));
            places[wire] = tape.Load(new Address(cells++));
        }

        foreach (var wire in needed.Where(wire => wire.Node.Op == Op.Load))
        {
            var slot = wire.Tape.Cells[wire.Node.A].Offset;
            var moves = components.TryGetValue(slot, out var component);
            if (moves) moving.Add((component, cells));
            else inputs.Add((slot, cells));
            places[wire] = tape.Load(new Address(cells));
            cells += moves ? CellsOfMoving : 1;
        }

        return places;
    }

    // A peak is local, unless an angle turns far enough to repeat it. So if short probes are refused all along the stretch, the
    // bounds are only loose, as those of min(x, y) - y are while x and y move together. The levels are then held still.
    private bool Holds(double from, double to, bool withLevels)
    {
        Enclose(from, to, from, to, withLevels);
        if (isAnySharp.Evaluate() == 0) return true;
        var results = verdicts.Run();
        if (!results.Contains(0)) return true;
        if (turns.Run().Contains(1)) return false;
        for (var k = 0; k < results.Length; k++) isRefused[k] = results[k] == 0;
        foreach (var place in ProbePlaces)
        {
            var start = from + place * (to - from);
            Enclose(from, to, start, start + (to - from) * (withLevels ? ProbeWithLevels : ProbeOfTime), withLevels);
            verdicts.Run();
            for (var k = 0; k < results.Length; k++)
            {
                if (isRefused[k] && results[k] != 0) return false;
            }
        }

        return !withLevels || Holds(from, to, withLevels: false);
    }

    /// <summary>Fills the cells for a part of a stretch. A level that moves by less than its tolerance counts as still.</summary>
    private void Enclose(double from, double to, double start, double end, bool withLevels)
    {
        var (arc, floors) = (output.Arc, output.Equations.Stocks.Floors);
        var share = arc.Fraction(to) - arc.Fraction(from);
        foreach (var (i, cell) in moving)
        {
            var six = work.AsSpan(cell, CellsOfMoving);
            var (path, first, last) = i < 0 ? (new Quartic(0, 1), start, end)
                : (arc.Paths[i], arc.Fraction(start), arc.Fraction(end));
            if (i >= 0 && (!withLevels || path.Swing * share <= output.Tolerance.Of(path.C0))) last = first;
            (six[0], six[1], (six[2], six[3])) = (path.At(first), path.At(last), path.Range(first, last));
            (six[FirstThird], six[FirstThird + 1]) = (path.At(first + (last - first) / 3), path.At(last - (last - first) / 3));
            if (i >= 0 && six[2] < floors[i]) foreach (ref var value in six) value = Math.Max(value, floors[i]);
        }
    }
}
