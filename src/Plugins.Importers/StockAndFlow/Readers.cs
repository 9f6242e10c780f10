namespace PoissonPlatform.Plugins.Importers.StockAndFlow;

/// <summary>Follows a property of expressions to every equation that depends on it.</summary>
internal static class Readers
{
    /// <summary>
    /// The equations that hold such a node or read one that does. Those that are evaluated once pass nothing on.
    /// </summary>
    public static HashSet<string> Of(Sketch sketch, Func<Expr, bool> holds)
    {
        var equations = sketch.Equations.Values.Where(equation => !sketch.Fixed.Contains(equation.Name)).ToList();
        var readers = equations.SelectMany(e => e.Value.Walk().OfType<Reference>().Select(read => (Read: read.Name, By: e.Name)))
            .ToLookup(link => link.Read, link => link.By);
        HashSet<string> found =
            [.. equations.Where(equation => equation.Value.Contains(holds)).Select(equation => equation.Name)];
        var pending = new Stack<string>(found);
        while (pending.TryPop(out var name))
        {
            foreach (var reader in readers[name].Where(found.Add)) pending.Push(reader);
        }

        return found;
    }
}
