using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Planning;

/// <summary>What a value depends on.</summary>
[Flags]
internal enum Drivers
{
    None = 0,
    Time = 1,

    /// <summary>Levels that move between jumps.</summary>
    Levels = 2,

    /// <summary>Anything that only jumps.</summary>
    Jumps = 4,
}

/// <summary>Tells how the values on a tape change between jumps.</summary>
/// <param name="time">The time.</param>
/// <param name="levels">The levels that move.</param>
internal sealed class Variation(Wire time, IEnumerable<Wire> levels)
{
    /// <summary>A longer sum of separate terms is not worth taking apart.</summary>
    private const int MostTerms = 32;

    private readonly Dictionary<Wire, Drivers> drivers =
        new(levels.Select(level => KeyValuePair.Create(level, Drivers.Levels))) { [time] = Drivers.Time };

    public Drivers Of(Wire value)
    {
        foreach (var wire in drivers.ContainsKey(value) ? [] : Wire.InOrder([value], drivers.ContainsKey))
            drivers[wire] = wire.Node.Op == Op.Load
                ? Drivers.Jumps
                : wire.Operands.Aggregate(Drivers.None, (all, x) => all | drivers[x]);
        return drivers[value];
    }

    public bool Varies(Wire value) => (Of(value) & ~Drivers.Jumps) != 0;

    /// <summary>The nodes of some values that change between jumps, each after its operands.</summary>
    public List<Wire> Varying(IEnumerable<Wire> values) => Wire.InOrder(values, wire => !Varies(wire));

    /// <summary>Whether a call into C#, which has no bounds, changes between jumps.</summary>
    public bool HasCalls(IEnumerable<Wire> values) => Varying(values).Exists(wire => wire is { Call: not null, Table: null });

    /// <summary>The largest parts of some values that depend on the time alone.</summary>
    public Wire[] TimeParts(Wire[] values) =>
    [
        .. Varying(values).Where(wire => Of(wire) != Drivers.Time).SelectMany(wire => wire.Operands).Concat(values)
            .Where(wire => Of(wire) == Drivers.Time).Distinct(),
    ];

    /// <summary>The nodes of some values that can jump although time and levels move smoothly.</summary>
    public IEnumerable<Wire> Switches(IEnumerable<Wire> values) => Varying(values).Where(wire =>
        wire.Node is { Op: Op.Less or Op.LessOrEqual or Op.Equal or Op.Floor } or { Function: Function.Round or Function.Mod }
        || wire.Table is { Table.Steps: true });

    /// <summary>A mask that is set if bounds show that no switch of some values flips.</summary>
    public Wire KeepsSwitches(IEnumerable<Wire> values, IntervalEvaluator intervals) =>
        Switches(values).Aggregate(time.Tape.Constant(1), (all, wire) => all & IsConstant(intervals.Of(
            wire.Node.Function == Function.Mod ? (wire.Operand(0) / wire.Operand(1)).Apply(Op.Floor) : wire)));

    /// <summary>A mask that is set if the bounds leave one value.</summary>
    public static Wire IsConstant(Enclosure range) => range.IsPoint ? range.Low.Tape.Constant(1)
        : range.Low.Node.IsMask || range.High.Node.IsMask ? range.Low | !range.High
        : range.Low.Is(range.High);

    /// <summary>
    /// Writes a value as a sum of terms, each a part that moves times a factor that only jumps; or gives null. The steady rest
    /// is the term whose part is 1.
    /// </summary>
    /// <param name="value">The value.</param>
    /// <param name="isPart">Whether a wire may be a term's moving part.</param>
    public Dictionary<Wire, Wire>? Separate(Wire value, Func<Wire, bool> isPart)
    {
        var (one, zero) = (time.Tape.Constant(1), time.Tape.Constant(0));
        var forms = new Dictionary<Wire, Dictionary<Wire, Wire>?>();
        Dictionary<Wire, Wire>? Form(Wire wire) =>
            wire == zero ? [] : !Varies(wire) ? new() { [one] = wire.Number } : isPart(wire)
                ? new() { [wire.Number] = one }
                : forms[wire];
        Dictionary<Wire, Wire>? Sum(IEnumerable<(Wire Part, Wire Factor)> terms) =>
            terms.GroupBy(term => term.Part, term => term.Factor)
                .ToDictionary(like => like.Key, like => like.Aggregate((a, b) => a + b))
                is { Count: <= MostTerms } sum && sum.Keys.All(part => part == one || isPart(part)) ? sum : null;

        foreach (var wire in Wire.InOrder([value], wire => !Varies(wire) || isPart(wire)))
        {
            Wire[] x = [.. wire.Operands];
            var of = Array.ConvertAll(x, Form);
            IEnumerable<(Wire, Wire)> Scaled(int i, Func<Wire, Wire> scale) =>
                of[i]!.Select(term => (term.Key, scale(term.Value)));
            IEnumerable<(Wire, Wire)> Shaped(int i, Func<Wire, Wire> shape) =>
                of[i]!.Select(term => (shape(term.Key), term.Value));
            IEnumerable<(Wire, Wire)> Branch(int i, Wire taken) => i >= x.Length ? []
                : Varies(taken) ? Shaped(i, part => taken.Select(part, zero)) : Scaled(i, factor => taken.Select(factor, zero));
            forms[wire] = of.Contains(null) ? null : wire.Node.Op switch
            {
                Op.Negate => Sum(Scaled(0, factor => -factor)),
                Op.Add => Sum([.. Scaled(0, factor => factor), .. Scaled(1, factor => factor)]),
                Op.Subtract => Sum([.. Scaled(0, factor => factor), .. Scaled(1, factor => -factor)]),
                Op.Multiply => Sum(of[0]!.SelectMany(a => of[1]!.Select(b => (a.Key * b.Key, a.Value * b.Value)))),
                Op.Divide when !Varies(x[1]) => Sum(Scaled(0, factor => factor / x[1])),
                Op.Divide when of[1]!.ToArray() is [var (part, by)] =>
                    Sum(of[0]!.Select(term => (term.Key / part, term.Value / by))),
                Op.Select or Op.KeepIf => Sum([.. Branch(1, x[0]), .. Branch(2, !x[0])]),
                _ => null,
            };
        }

        return Form(value);
    }
}
