namespace PoissonPlatform.Kernel.Planning;

/// <summary>Gives parameters new values, so that whatever depends on them follows.</summary>
internal static class Overrides
{
    /// <summary>Applies <c>--set</c> to parameters and start values.</summary>
    public static Model Apply(Model model, IReadOnlyDictionary<string, double> set)
    {
        if (set.Count == 0) return model;
        var names = new NameMatcher(model.Declarations.Where(d => d is Parameter or State or Stage).Select(d => d.Name));
        var values = new Dictionary<string, Expr>();

        // An array's name is shorter than its elements', so single elements override the whole.
        foreach (var (name, value) in set.OrderBy(pair => pair.Key.Length))
        {
            if (model.Declarations.FirstOrDefault(d => d.Name == name) is { } other and not (Parameter or State or Stage))
                throw new ModelException(
                    $"{Site.Of(other)} cannot be set for a run: only a param or a start value can.", other.Place);
            foreach (var match in names.Matching(name, "There is no param or state to set named")) values[match] = value;
        }

        if (model.Parameters.FirstOrDefault(p => p.FixedBecause is not null && values.ContainsKey(p.Name)) is { } held)
            throw new ModelException(
                $"{Site.Of(held)} cannot be set for a run, because {held.FixedBecause}. Change it in the model.", held.Place);

        return model with
        {
            Parameters = [.. model.Parameters.Select(p => p with { Value = values.GetValueOrDefault(p.Name, p.Value) })],
            States = [.. model.States.Select(s => s with { Start = values.GetValueOrDefault(s.Name, s.Start) })],
            Stages = [.. model.Stages.Select(s => s with { Start = values.GetValueOrDefault(s.Name, s.Start) })],
        };
    }

    /// <summary>
    /// Turns each parameter that is computed from one that an event sets into a formula, so that it follows too.
    /// A drawn value, and whatever stands inside <c>initial</c>, stays as it was at the start.
    /// </summary>
    public static Model FollowEvents(Model model)
    {
        var parameters = model.Parameters.Select(p => p.Name).ToHashSet();
        var assigned = Scope.Assigned(model);
        assigned.IntersectWith(parameters);
        if (assigned.Count == 0) return model;

        var computed = model.Parameters.Where(p =>
            !assigned.Contains(p.Name) && !p.Value.Contains(node => node is Draw)).ToList();
        var changes = new Dependence(
            computed.Select(p => (p.Name, Unfrozen(p.Value))), node => node is Reference read && assigned.Contains(read.Name));
        var following = computed.Where(p => changes.Holds(new Reference(p.Name))).ToDictionary(p => p.Name);

        Expr Freeze(Expr node) =>
            node is Now || (node is Reference read && !parameters.Contains(read.Name)) ? new Call(Function.Initial, node) : node;
        return model with
        {
            Parameters = model.Parameters.RemoveAll(p => following.ContainsKey(p.Name)),
            Formulas = [.. model.Formulas,
                .. following.Values.Select(p => new Formula(p.Name, p.Value.Rewrite(Freeze)) { Place = p.Place })],
        };
    }

    private static Expr Unfrozen(Expr expr) => expr.Rewrite(node => node is Call { Function: Function.Initial } ? 0 : node);
}
