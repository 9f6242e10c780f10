using static PoissonPlatform.Plugins.Importers.Infix.Builtins;

namespace PoissonPlatform.Plugins.Importers.StockAndFlow;

/// <summary>
/// Keeps non-negative stocks from being overdrawn in a step. A flow may take the stock's content, plus its inflows, less what
/// earlier outflows took. A random method has a guard of its own, so it sees none of this.
/// </summary>
/// <param name="sketch">The model.</param>
/// <param name="namesReadLimited">Whether a flow's name reads what it moved, as in Stella, or what it asked for.</param>
internal sealed class NonNegativity(Sketch sketch, bool namesReadLimited)
{
    private long searched;

    public void Apply()
    {
        foreach (var stock in sketch.Stocks.Values.Where(stock => stock.IsNonNegative)) Limit(stock);
    }

    private static Call Available(Reservoir stock, IEnumerable<(Pipe Flow, bool IsInflow)> served) => new Call(Function.Add,
    [
        new Reference(stock.Name) / new TimeStep(),
        .. served.Select(each => each.IsInflow ? new Reference(each.Flow.Moved) : -new Reference(each.Flow.Moved)),
    ]);

    private void Limit(Reservoir stock)
    {
        List<(Pipe Flow, bool IsInflow)> served = [];
        var needsFloor = false;
        foreach (var (flow, isInflow) in stock.Inflows.Select(f => (f, true)).Concat(stock.Outflows.Select(f => (f, false))))
        {
            if (!isInflow || !flow.IsOneWay) needsFloor |= !TryLimit(stock, flow, isInflow, served);
            served.Add((flow, isInflow));
        }

        if (!needsFloor) return;
        var shortfall = sketch.Define(Sketch.Part(stock.Name, "floor"), Max(0, -Available(stock, served)), stock.Place).Name;
        stock.Receive(sketch.Flows[shortfall] = new Pipe(shortfall, stock.Place) { IsDeterministicOnly = true });
    }

    // A flow that drains two stocks has no one limit, and a limit must not read what itself reads the flow.
    private bool TryLimit(Reservoir stock, Pipe flow, bool isInflow, List<(Pipe Flow, bool IsInflow)> served)
    {
        if ((isInflow ? flow.Targets : flow.Sources).Count > 1 || flow.IsDeterministicOnly) return false;
        if (flow.Moved == flow.Wanted) Separate(flow, namesReadLimited && !Reads(stock.Name, flow.Name));
        if (Reads(stock.Name, flow.Moved)) return false;

        var loops = served.ToLookup(other => Reads(other.Flow.Moved, flow.Moved));
        var limit = sketch.Define(Sketch.Part(flow.Name, "limit"), Max(0, Available(stock, loops[false])), flow.Place);
        var rate = sketch.Formula(flow.Moved)!.Arguments[1];
        var limited = isInflow ? Max(rate, -limit) : Min(rate, limit);
        sketch.Set(flow.Moved, Notation.IfRandom(new Reference(flow.Wanted), limited), flow.Place);
        return loops[true].All(other => other.IsInflow && other.Flow.IsOneWay);
    }

    private void Separate(Pipe flow, bool nameReadsLimited)
    {
        if (nameReadsLimited)
            flow.Wanted = sketch.Define(Sketch.Part(flow.Name, "wanted"), sketch.Formula(flow.Name)!, flow.Place).Name;
        else flow.Moved = sketch.Names.Like(Sketch.Part(flow.Name, "moved"));
        sketch.Set(flow.Moved, Notation.IfRandom(new Reference(flow.Wanted), new Reference(flow.Wanted)), flow.Place);
    }

    private bool Reads(string reader, string name)
    {
        Expr? AtStart(string each) => sketch.Formula(each) ?? sketch.Stocks.GetValueOrDefault(each)?.Start;
        foreach (var node in Definitions.Reach(new Reference(reader), AtStart))
        {
            if (node is Reference read && read.Name == name) return true;
            if (++searched > 5L * Limits.Terms)
                throw new ModelException(
                    "Too many non-negative stocks depend on each other's flows.", sketch.Equations[name].Place);
        }

        return false;
    }
}
