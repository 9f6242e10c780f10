namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Finds the parts of a model that would not read back as they are.</summary>
internal static class Unwritable
{
    public static void Refuse(Model model)
    {
        if (model.Processes is [var process, ..]) throw Refusal(process, "it is a process, whose members live by C# code");
        if (model.Facilities is [var facility, ..]) throw Refusal(facility, "it serves processes, which are C# code");
        foreach (var (expr, owner) in model.Expressions())
        {
            if (Fault(expr) is { } fault) throw Refusal(owner, fault);
        }

        foreach (var declaration in model.Declarations)
        {
            if (Fault(declaration) is { } fault) throw Refusal(declaration, fault);
        }
    }

    private static ModelException Refusal(object owner, string fault) => owner is Declaration declaration
        ? new ModelException($"'{declaration.Name}' cannot be written as .pos: {fault}.", declaration.Place)
        : new ModelException(
            $"An event, the time or the stop condition cannot be written as .pos: {fault}.", (owner as ModelEvent)?.Place);

    private static string? Fault(Declaration declaration) => declaration switch
    {
        Table table when table.X.IsEmpty || table.Values.Length != (long)table.X.Length * Math.Max(1, table.Y.Length) =>
            "it does not have one value for each point",
        Table table when !Ascends(table.X) || !Ascends(table.Y) => "its coordinates do not ascend",
        ServiceQueue { Overflow: not null, Capacity: null } => "it has an overflow but no capacity",
        ServiceQueue { Impatient: not null, Patience: null } => "it has a target for the impatient but no patience",
        _ => null,
    };

    private static bool Ascends(ImmutableArray<double> axis) => axis.Zip(axis.Skip(1)).All(pair => pair.First < pair.Second);

    private static string? Fault(Expr whole)
    {
        List<Expr> level = [whole];
        for (var depth = 1; level.Count > 0; depth++)
        {
            if (depth > Limits.ExpressionDepth) return $"it passes the limit on expression depth, {Limits.ExpressionDepth}";
            if (level.Sum(node => (long)node.Arguments.Length) > Limits.Terms)
                return $"it passes the limit on terms, {Limits.Terms}";
            if (level.Select(NodeFault).FirstOrDefault(fault => fault is not null) is { } found) return found;
            level = [.. level.SelectMany(node => node.Arguments)];
        }

        return null;
    }

    private static string? NodeFault(Expr node) => node switch
    {
        Opaque opaque => $"it calls the C# code '{opaque.Name}'",
        Draw { Distribution: var name } when !Lexer.IsWord(name) || name == "not" || CallLowering.IsBuiltIn(name) =>
            $"the language cannot call a distribution named '{name}'",
        Call call when Signature.Of(call.Function) is var signature
            && (call.Arguments.Length < signature.Least || call.Arguments.Length > signature.Most) =>
            $"'{signature.Name}' has {call.Arguments.Length} arguments",
        _ => null,
    };
}
