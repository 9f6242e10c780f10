using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers;

/// <summary>
/// Bounds what writing out functions and definitions may make: a few nested calls can double a formula again and again.
/// </summary>
internal sealed class Budget
{
    // A node that is written out costs more than one that is counted again, so it spends more.
    private const int NodeCost = 5;

    private long terms;
    private int depth;

    /// <summary>Counts a node, which lies one level deeper until the result is disposed.</summary>
    public Level Enter(Place place)
    {
        Spend(NodeCost, place);
        return ++depth > XmlFile.Depth ? throw TooDeep(place) : new Level(this);
    }

    /// <summary>Counts a use of a whole expression, and holds it to the limit on depth.</summary>
    public Expr Use(Expr expr, Place place)
    {
        Spend(expr.Arguments.IsEmpty ? 1 : Measure(expr, place), place);
        return expr;
    }

    private static long Measure(Expr expr, Place place)
    {
        var nodes = 0L;
        var pending = new Stack<(Expr Node, int Depth)>([(expr, 1)]);
        while (nodes <= Limits.Terms && pending.TryPop(out var next))
        {
            nodes++;
            if (next.Depth > Limits.ExpressionDepth) throw TooDeep(place);
            foreach (var argument in next.Node.Arguments) pending.Push((argument, next.Depth + 1));
        }

        return nodes;
    }

    private static ModelException TooDeep(Place place) =>
        new($"This is nested past the limit on expression depth, {Limits.ExpressionDepth} levels, or is defined by itself.",
            place);

    private void Spend(long cost, Place place)
    {
        if ((terms += cost) > Limits.Terms)
            throw new ModelException(
                $"With its functions written out, the model passes the limit on terms, {Limits.Terms}.", place);
    }

    public readonly struct Level(Budget budget) : IDisposable
    {
        public void Dispose() => budget.depth--;
    }
}
