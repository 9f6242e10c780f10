using static PoissonPlatform.Plugins.Importers.Infix.Builtins;

namespace PoissonPlatform.Plugins.Importers.StockAndFlow;

/// <summary>A flow off the side of a conveyor, between two shares of its length.</summary>
internal sealed record Leak(Pipe Flow, Expr Fraction, double From, double To);

/// <summary>
/// A stock whose content leaves a fixed time after it came. What lies on any stretch of the belt is the difference of two
/// earlier values of a running total of its inflows, so nothing is lost and no step-by-step slats are needed.
/// </summary>
internal sealed class Conveyor(Sketch sketch, Reservoir belt, Pipe exit, Expr transit)
{
    private readonly Expr dt = new TimeStep();
    private Reference? entered;

    public List<Leak> Leaks { get; } = [];

    /// <summary>Whether a leak's fraction is of the content in each time unit, not of the inflow over the whole zone.</summary>
    public bool IsExponential { get; init; }

    public Expr? Capacity { get; init; }

    public Expr? InflowLimit { get; init; }

    private Expr Content => new Reference(belt.Name);

    /// <summary>Writes the equations of its outflows. Every flow must have its ends by now.</summary>
    public void Build()
    {
        if (sketch.Constant(transit) is not (> 0 and < double.PositiveInfinity))
            throw Refusal("needs a transit time that is a constant above 0. One that varies is not supported");
        if (IsExponential && Leaks.Exists(leak => leak is not { From: 0, To: 1 } || sketch.Constant(leak.Fraction) is null))
            throw Refusal("has an exponential leak that varies or covers only part of it, which is not supported");

        var slats = Define("slats", Max(1, Apply(Function.Round, transit / dt)));
        var steady = Define("start_inflow", Apply(Function.Initial, Content / (dt * Occupancy(slats))));
        entered = Total("entered", 1);
        Expr leaving = Between(entered, steady, slats - 1, slats);
        foreach (var leak in Leaks)
        {
            if (IsExponential) sketch.Set(leak.Flow.Name, leak.Fraction * Content, belt.Place);
            else leaving -= LeakEvenly(leak, slats, steady);
        }

        sketch.Set(exit.Name, Max(0, IsExponential ? leaving * Kept().Pow(slats) : leaving) / dt, belt.Place);
        foreach (var flow in belt.Outflows) flow.IsOneWay = true;
        Admit();
        if (Leaks.Count == 0 && Capacity is null && InflowLimit is null) exit.IsDeterministicOnly = true;
        else exit.NotRandomBecause = $"the conveyor '{belt.Name}' has a leak, a capacity or an inflow limit";
    }

    /// <summary>Under a random method each entity leaves at its exact time, and those there at the start leave evenly.</summary>
    public void Schedule()
    {
        if (!exit.IsDeterministicOnly) return;
        var first = Apply(Function.Initial, Content);
        var due = Apply(Function.Lag, entered!, transit, 0)
            + Apply(Function.Round, first * Min(1, (new Now() - sketch.Start) / transit));
        var left = sketch.Define(Sketch.Part(belt.Name, "left"), 0, belt.Place);
        sketch.Events.Add(new ModelEvent(new When(Notation.IfRandom(due > left, 0)),
        [
            new Move(due - left, belt.Name, null),
            .. exit.Targets.Select(target => new Move(target.Amount * (due - left), null, target.State)),
            new Assignment(left.Name, due),
        ])
        { Name = exit.Name, Place = belt.Place });
    }

    private static (Expr First, Expr End) Zone(Leak leak, Expr slats)
    {
        var first = Min(Apply(Function.Round, leak.From * slats), slats - 1);
        return (first, Max(Apply(Function.Round, leak.To * slats), first + 1));
    }

    private Expr Kept() => 1 - dt * Apply(Function.Add, [0, .. Leaks.Select(leak => leak.Fraction)]);

    // The steps that an entering unit spends on the belt. The start value is spread as a steady inflow would have left it.
    private Expr Occupancy(Expr slats) => IsExponential
        ? If(Kept().Is(1), slats, (1 - Kept().Pow(slats)) / (1 - Kept()))
        : Leaks.Aggregate(slats, (steps, leak) =>
            steps - leak.Fraction * (slats - (Zone(leak, slats).First + Zone(leak, slats).End + 1) / 2));

    // Each lot loses the fraction in force when it entered. The result is what the last slat's lot has lost in all.
    private Expr LeakEvenly(Leak leak, Expr slats, Expr steady)
    {
        var (doomed, before) = (Total("to_leak", leak.Fraction), steady * Apply(Function.Initial, leak.Fraction));
        var (first, end) = Zone(leak, slats);
        sketch.Set(leak.Flow.Name, Between(doomed, before, first, end) / ((end - first) * dt), belt.Place);
        return Between(doomed, before, slats - 1, slats);
    }

    private Expr Between(Expr total, Expr rateBefore, Expr newest, Expr oldest)
    {
        Expr Earlier(Expr steps) => Apply(Function.Lag, total, steps * dt, rateBefore * (new Now() - sketch.Start));
        return Earlier(newest) - Earlier(oldest);
    }

    private Reference Total(string part, Expr share)
    {
        var total = new Reservoir(sketch.Names.Like(Sketch.Part(belt.Name, part)), 0, belt.Place);
        sketch.Stocks[total.Name] = total;
        foreach (var inflow in belt.Inflows) total.Receive(inflow, share);
        return new Reference(total.Name);
    }

    // Inflows are served in order. One that is another conveyor's outflow cannot be held back.
    private void Admit()
    {
        var room = Capacity is null ? InflowLimit
            : belt.Outflows.Aggregate((Capacity - Content) / dt, (sum, flow) => sum + new Reference(flow.Name));
        if (room is null) return;
        if (Capacity is not null && InflowLimit is not null) room = Min(room, InflowLimit);
        foreach (var inflow in belt.Inflows)
        {
            if (sketch.Formula(inflow.Name) is not { } rate || rate.Contains(node => node is Call { Function: Function.Lag }))
                throw Refusal("has a capacity or an inflow limit and is fed by a conveyor or a delay, which is not supported");
            sketch.Set(inflow.Name, Min(rate, Max(0, room)), inflow.Place);
            room -= new Reference(inflow.Name);
        }
    }

    private Reference Define(string part, Expr value) => sketch.Define(Sketch.Part(belt.Name, part), value, belt.Place);

    private ModelException Refusal(string predicate) => new($"The conveyor '{belt.Name}' {predicate}.", belt.Place);
}
