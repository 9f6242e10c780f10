namespace PoissonPlatform.Kernel.Checking;

/// <summary>Checks that each name and call in an expression means something.</summary>
internal sealed class ExpressionCheck(Names names, PluginSet plugins, Findings findings)
{
    private readonly HashSet<string> earlierOutputs = [];

    // Asked for late, so that a model with no draw loads no distribution.
    private Dictionary<string, IDistribution> Distributions =>
        field ??= plugins.All<IDistribution>().ToDictionary(each => each.Name);

    public void Run(IReadOnlyList<(Expr Expr, object Owner)> expressions)
    {
        foreach (var (whole, owner) in expressions)
        {
            foreach (var node in whole.Walk())
            {
                if (Fault(node, owner) is not { } cause) continue;
                findings.Add(node.Place ?? Wording.PlaceOf(owner), () =>
                    node.Place is null ? $"In {Wording.Owner(owner)}: {cause()}" : cause());
            }

            if (owner is Output output) earlierOutputs.Add(output.Name);
        }
    }

    private Func<string>? Fault(Expr node, object owner) => node switch
    {
        Reference reference when !IsReadable(reference.Name, owner) => Later(Unreadable, (reference.Name, owner is Output)),
        Call call when !Fits(call) => Later(Misfit, call),
        Call { Function: Function.Total } total when IsNoFlow(total.Arguments[0], owner) => Later(NoFlow, total.Arguments[0]),
        Lookup lookup when names.Find(lookup.Table) is not Table table || lookup.Arguments.Length != (table.Y.IsEmpty ? 1 : 2) =>
            Later(BadLookup, lookup),
        Draw draw when !Distributions.ContainsKey(draw.Distribution) => Later(Unknown, draw.Distribution),
        Draw draw when Refusal(draw) is { } refusal => Later(cause => cause, refusal),
        _ => null,
    };

    // The closure is made here, so that a sound node allocates nothing.
    private static Func<string> Later<T>(Func<T, string> word, T subject) => () => word(subject);

    private bool IsReadable(string name, object owner) =>
        names.Find(name) is not (null or Table) || names.IsStatistic(name) || (owner is Output && earlierOutputs.Contains(name));

    private string Unreadable((string Name, bool InOutput) use)
    {
        var name = use.Name;
        if (names.Find(name) is Table) return $"'{name}' is a table. Call it, as in {name}(t).";
        if (names.IsOutput(name))
        {
            return use.InOutput
                ? $"'{name}' is not declared, and an output can read only the outputs above it."
                : $"'{name}' is an output, which has a value only when a replication ends. Declare it with 'let'.";
        }

        var advice = Spelling.Suggest(name, use.InOutput ? names.Readable.Concat(earlierOutputs) : names.Readable);
        return names.BeforeDot(name) switch
        {
            ServiceQueue =>
                $"'{name}' is not a statistic of the queue.{advice} There are: {string.Join(", ", ServiceQueue.Statistics)}.",
            { } other when advice.Length == 0 =>
                $"'{name}' is not declared: {Wording.Owner(other)} is no queue, so it has no statistics.",
            _ when advice.Length == 0 && name is "time" or "Time" or "TIME" => $"'{name}' is not declared. The time is 't'.",
            _ => $"'{name}' is not declared.{advice}",
        };
    }

    private static bool Fits(Call call) =>
        call.Arguments.Length >= Signature.Of(call.Function).Least && call.Arguments.Length <= Signature.Of(call.Function).Most;

    private static string Misfit(Call call)
    {
        var (_, name, least, most) = Signature.Of(call.Function);
        var wanted = least == most ? $"{least}" : most == int.MaxValue ? $"at least {least}" : $"{least} to {most}";
        return $"'{name}' takes {wanted} argument{(wanted.EndsWith('1') ? "" : "s")}, but has {call.Arguments.Length}.";
    }

    // An unknown name is reported as that.
    private bool IsNoFlow(Expr argument, object owner) =>
        argument is not Reference reference || (names.Find(reference.Name) is not Flow && IsReadable(reference.Name, owner));

    private string NoFlow(Expr argument) => argument is Reference reference && names.Find(reference.Name) is { } other
        ? $"'total' takes the name of a flow, not {Wording.Owner(other)}."
        : "'total' takes the name of a flow, and nothing else.";

    private string BadLookup(Lookup lookup) => names.Find(lookup.Table) switch
    {
        Table table =>
            $"The table '{table.Name}' takes {(table.Y.IsEmpty ? "1 argument" : "2 arguments")}, "
            + $"but has {lookup.Arguments.Length}.",
        { } other => $"The {Wording.Owner(other)} is not a table. To multiply, write '*'.",
        null => $"There is no table named '{lookup.Table}'.{Spelling.Suggest(lookup.Table, TableNames)}",
    };

    private IEnumerable<string> TableNames => names.All.OfType<Table>().Select(table => table.Name);

    private string Unknown(string name)
    {
        var functions = Signature.All.Where(signature => !signature.IsOperator).Select(signature => signature.Name);
        var advice = (name, names.Find(name)) switch
        {
            (_, Table) => " A table that is declared in backticks is called in backticks.",
            (_, { } other) => $" To multiply by {Wording.Owner(other)}, write '*'.",
            ("log", _) => " Write ln or log10.",
            ("pow", _) => " Write a^b.",
            _ => Spelling.Suggest(name, functions.Concat(["sum", "prod"]).Concat(TableNames).Concat(Distributions.Keys)),
        };
        return $"There is no function, table or distribution named '{name}'.{advice}"
            + (Distributions.Count == 0 ? " No distribution is loaded." : "");
    }

    private string? Refusal(Draw draw)
    {
        try
        {
            Bind(draw);
            return null;
        }
        catch (ModelException refusal)
        {
            return refusal.Problems[0].Cause;
        }
    }

    // Null where a distribution inside is unknown, which is reported at its own place.
    private Law? Bind(Draw draw)
    {
        var arguments = draw.Arguments.Select((argument, i) =>
            new DistributionArgument(draw.ArgumentNames.ElementAtOrDefault(i), argument is Draw inner ? Bind(inner) : null))
                .ToList();
        if (arguments.Where((argument, i) => argument.Law is null && draw.Arguments[i] is Draw).Any()) return null;
        return Distributions.GetValueOrDefault(draw.Distribution)?.Bind(
            new DistributionCall([.. arguments]) { Data = draw.Data });
    }
}
