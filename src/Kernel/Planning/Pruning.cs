namespace PoissonPlatform.Kernel.Planning;

/// <summary>Drops the formulas, parameters and noise that nothing reads, so that they cost nothing and change nothing.</summary>
internal static class Pruning
{
    public static Model Apply(Model model, ImmutableArray<string> recorded)
    {
        // A process may read any name, and its code does not say which.
        if (!model.Processes.IsEmpty) return model;
        var expressions = model.Expressions();
        var optional = expressions.Where(e => e.Owner is Formula or Parameter or Noise)
            .ToLookup(e => ((Declaration)e.Owner).Name, e => e.Expr);
        var pending = new Stack<Expr>(expressions.Where(e => e.Owner is not (Formula or Parameter or Noise)).Select(e => e.Expr));
        foreach (var name in recorded.Concat(Scope.Assigned(model))) pending.Push(new Reference(name));

        var used = new HashSet<string>();
        while (pending.TryPop(out var expr))
        {
            foreach (var argument in expr.Arguments) pending.Push(argument);
            if (expr is not Reference reference || !used.Add(reference.Name)) continue;
            foreach (var definition in optional[reference.Name]) pending.Push(definition);
        }

        return model with
        {
            Formulas = model.Formulas.RemoveAll(formula => !used.Contains(formula.Name)),
            Parameters = model.Parameters.RemoveAll(parameter => !used.Contains(parameter.Name)),
            Noises = model.Noises.RemoveAll(noise => !used.Contains(noise.Name)),
        };
    }
}
