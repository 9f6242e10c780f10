namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>A param that is computed from one that an event sets follows it. In SBML only an assignment rule does that.</summary>
internal static class FollowingParameters
{
    public static Model AsFormulas(Model model)
    {
        var definitions = new Definitions(model);
        Expr? Computed(string name) =>
            definitions.Find(name) is Parameter p && !definitions.IsSetByEvent(name) && !p.Value.Contains(node => node is Draw)
                ? p.Value.Rewrite(node => node is Call { Function: Function.Initial } ? 0 : node)
                : null;
        bool Follows(Parameter parameter) => Computed(parameter.Name) is { } value && Definitions.Reach(value, Computed)
            .OfType<Reference>().Any(read => definitions.IsSetByEvent(read.Name) && definitions.Find(read.Name) is Parameter);
        Expr Freeze(Expr node) =>
            node is Now || (node is Reference read && definitions.Find(read.Name) is not Parameter)
                ? new Call(Function.Initial, node)
                : node;

        var following = model.Parameters.ToLookup(parameter => !model.Events.IsEmpty && Follows(parameter));
        return model with
        {
            Parameters = [.. following[false]],
            Formulas = [.. model.Formulas,
                .. following[true].Select(p => new Formula(p.Name, p.Value.Rewrite(Freeze)) { Place = p.Place })],
        };
    }
}
