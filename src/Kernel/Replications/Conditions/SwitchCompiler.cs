using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Lowering;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>
/// Compiles expressions with a <see cref="Switch"/> in place of each part that can jump while time and levels move.
/// </summary>
internal sealed class SwitchCompiler(ReplicationState replication, Switchboard board) : LagCompiler(replication)
{
    private const double UnderHalf = Elementary<Real>.UnderHalf;

    private readonly HashSet<int> moving = [.. Slopes.MovingStates(replication.Plan).Select(replication.Plan.Scope.Slot)];
    private readonly Dictionary<(object Kind, int Argument), Wire> known = [];
    private readonly List<Drivers> drivers = [];

    [Flags]
    private enum Drivers
    {
        None = 0,
        Time = 1,
        Levels = 2,

        /// <summary>One of those, other than through sums and products.</summary>
        Curved = 4,

        /// <summary>The time, through a function in C#.</summary>
        OpaqueTime = 8,
    }

    /// <summary>Whether a value changes while the switches stay as they are.</summary>
    public bool Varies(Wire wire) => DriversOf(wire) != Drivers.None;

    /// <summary>Whether a value is no polynomial in the time and the levels, and so may lie flat and then rise.</summary>
    public bool IsCurved(Wire wire) => DriversOf(wire).HasFlag(Drivers.Curved);

    public bool IsOpaqueInTime(Wire wire) => DriversOf(wire).HasFlag(Drivers.OpaqueTime);

    public override Wire Compile(Expr expr)
    {
        if (expr is Lookup lookup) return Look((Table)Scope[lookup.Table], [.. lookup.Arguments.Select(Operand)], lookup);
        if (expr is not Call call || Peaks.IsRecord(call.Arguments[0])
            || call.Function is not ((>= Function.Less and <= Function.NotEqual)
            or Function.Min or Function.Max or Function.Abs or Function.Floor or Function.Ceil or Function.Round or Function.Mod))
            return base.Compile(expr);

        // A kink is left to the error control, unless it is in time, where it may hide a spike.
        Wire[] x = [.. call.Arguments.Select(Operand)];
        var isKink = call.Function is Function.Min or Function.Max or Function.Abs;
        return x.Any(isKink ? ReadsTime : Varies) ? Switched(call, x) : MathFunctions.Apply(call.Function, x)!;
    }

    protected override Wire Era(History history, Wire time, Expr lag) => Add(history, () => new Eras(history), time, time, lag);

    private bool ReadsTime(Wire wire) => DriversOf(wire).HasFlag(Drivers.Time);

    private Wire Operand(Expr expr) => Compile(expr).Number;

    private Wire Switched(Call call, Wire[] x)
    {
        var (a, b, zero, one) = (x[0], x[^1], Tape.Constant(0), Tape.Constant(1));
        Wire AtLeast(Wire left, Wire right) =>
            Add(typeof(ThresholdSwitch), () => new ThresholdSwitch(), Gap(left, right), left, call);
        Wire Down(Wire value) => Add(typeof(FloorSwitch), () => new FloorSwitch(), value, value, call);

        // A threshold of NaN is NaN, which the choice must not hide.
        Wire Choose(Wire test, Wire yes, Wire no) => test.Is(one).Select(yes, test.Is(zero).Select(no, test));
        return call.Function switch
        {
            Function.GreaterOrEqual => AtLeast(a, b).Is(one),
            Function.Less => AtLeast(a, b).Is(zero),
            Function.LessOrEqual => AtLeast(b, a).Is(one),
            Function.Greater => AtLeast(b, a).Is(zero),
            Function.Equal => Sign(a, b, call).Is(zero),
            Function.NotEqual => !Sign(a, b, call).Is(zero),
            Function.Min => x.Aggregate((least, next) => Choose(AtLeast(least, next), next, least)),
            Function.Max => x.Aggregate((most, next) => Choose(AtLeast(most, next), most, next)),
            Function.Abs => Choose(AtLeast(a, zero), a, -a),
            Function.Floor => Down(a),
            Function.Ceil => zero - Down(-a),
            Function.Round => Choose(AtLeast(a, zero), Down(a + UnderHalf), zero - Down(-a + UnderHalf)),
            _ => Remainder(a, a - b * Down(a / b)),
        };
    }

    // Where the quotient has just become whole, the remainder is 0 but for rounding.
    private Wire Remainder(Wire whole, Wire rest) =>
        (rest.Apply(Op.Abs) <= whole.Apply(Op.Abs) * (2 * Tolerance.Rounding)).Select(Tape.Constant(0), rest);

    // Equal infinities have no difference, but they are equal.
    private Wire Gap(Wire a, Wire b) =>
        double.IsFinite(a.Constant ?? b.Constant ?? double.NaN) ? a - b : a.Is(b).Select(Tape.Constant(0), a - b);

    private Wire Sign(Wire a, Wire b, Call call)
    {
        int SlotOf(Wire side) =>
            side.Node.Op == Op.Load && DriversOf(side) == Drivers.Levels ? Tape.Cells[side.Node.A].Offset : -1;
        return Add(typeof(Equality), () =>
            new Equality { Level = SlotOf(a) >= 0 ? (SlotOf(a), 1) : (SlotOf(b), -1) }, Gap(a, b), a, call);
    }

    private Wire Look(Table table, Wire[] point, Lookup lookup)
    {
        if (!point.Any(Varies)) return TableLookup.Of(table).Record(point);
        Wire Passed(ImmutableArray<double> points, int axis) =>
            Add((table.Name, axis), () => new Knots(points), point[axis], point[axis], lookup);

        if (table.Y.IsEmpty && !table.Steps) return Tape.Invoke(x => Along(table, x[0], x[1]), Passed(table.X, 0), point[0]);
        Wire[] passed = table.Y.IsEmpty ? [Passed(table.X, 0)] : [Passed(table.X, 0), Passed(table.Y, 1)];
        if (!table.Steps) return Tape.Invoke(x => TableLookup.At(table, x), [.. point, .. passed]);
        return Tape.Invoke(x => TableLookup.At(table, [Knot(table.X, x[0]), x.Length > 1 ? Knot(table.Y, x[1]) : 0]), passed);
    }

    private static double Knot(ImmutableArray<double> points, double passed) =>
        double.IsNaN(passed) ? passed : points[Math.Max((int)passed - 1, 0)];

    // The straight line of one interval, also beyond its ends.
    private static double Along(Table table, double passed, double x)
    {
        if (!(passed > 0 && passed < table.X.Length))
            return TableLookup.At(table, [passed == 0 ? double.MinValue : passed * double.MaxValue]);
        var (points, values, i) = (table.X, table.Values, (int)passed - 1);
        return values[i] + (x - points[i]) / (points[i + 1] - points[i]) * (values[i + 1] - values[i]);
    }

    private Wire Add(object kind, Func<Switch> create, Wire argument, Wire size, Expr source)
    {
        if (known.TryGetValue((kind, argument.Id), out var value)) return value;
        var made = create();
        (made.Board, made.Source, made.IsExact) = (board, source, !DriversOf(argument).HasFlag(Drivers.Levels));
        made.Reset();
        board.Switches.Add((made, value = Tape.Invoke(made.Read, argument, size)));
        return known[(kind, argument.Id)] = value;
    }

    private Drivers DriversOf(Wire wire)
    {
        while (drivers.Count <= wire.Id) drivers.Add(DriversOf(Tape[drivers.Count]));
        return drivers[wire.Id];
    }

    private Drivers DriversOf(Node node) => node.Op switch
    {
        Op.Load => Tape.Cells[node.A].Offset is var slot && slot == Scope.TimeSlot ? Drivers.Time
            : moving.Contains(slot) ? Drivers.Levels : Drivers.None,
        Op.Invoke => DriversOf(Tape.Invocations[node.A]),
        Op.Function or Op.Sqrt or Op.Abs or Op.Min or Op.Max => Curved(drivers[node.A] | drivers[node.B]),
        Op.Divide => drivers[node.A] | Curved(drivers[node.B]),
        _ => Union(Enumerable.Range(0, node.Arity).Select(i => node[i])),
    };

    private Drivers DriversOf(Invocation call) => (call.Function.Target, Union(call.Arguments)) switch
    {
        (Switch, _) => Drivers.None,
        (History { IsStepwise: true }, _) => drivers[call.Arguments[^1]],
        (History, _) => Curved(Drivers.Time | Drivers.Levels),
        (_, var inner) when call.IsPure && inner.HasFlag(Drivers.Time) => Curved(inner | Drivers.OpaqueTime),
        (_, var inner) => inner,
    };

    private static Drivers Curved(Drivers inner) => inner == Drivers.None ? inner : inner | Drivers.Curved;

    private Drivers Union(IEnumerable<int> nodes) => nodes.Aggregate(Drivers.None, (all, id) => all | drivers[id]);
}
