namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Tells what a call is: a look-up, a sum over indices, a built-in function or, failing those, a draw.</summary>
internal sealed class CallLowering(Expander expander)
{
    private static readonly Dictionary<string, Function> Functions =
        Signature.All.Where(signature => !signature.IsOperator).ToDictionary(signature => signature.Name, s => s.Function);

    private static readonly Dictionary<string, Function> Reductions =
        new() { ["sum"] = Function.Add, ["prod"] = Function.Multiply, ["min"] = Function.Min, ["max"] = Function.Max };

    private readonly Dictionary<CallSyntax, ImmutableArray<Observation>> observations = [];

    private Lowering Lowering => expander.Lowering;

    /// <summary>Whether a call to this bare name means something without a table or a plugin.</summary>
    public static bool IsBuiltIn(string name) => Functions.ContainsKey(name) || Reductions.ContainsKey(name);

    public Expr Lower(CallSyntax call, Scope? scope, Dim? axis)
    {
        var name = call.Callee.Text;
        if (call.Callee.Statistic is not null)
            throw new ModelException($"'{name}.{call.Callee.Statistic}' is not a function. To multiply, write '*'.", call.Place);
        if (expander.IsTable(call.Callee))
            return new Lookup(Lowering.NameOf(call.Callee, scope), Arguments(call, scope, axis)) { Place = call.Place };
        if (name == "size" && call.Parts is [NameSyntax dim] && expander.Dims.IsDim(dim))
            return new Number(expander.Dims.Named(dim.Text).Count) { Place = call.Place };
        if (Reductions.TryGetValue(name, out var function)) return Reduce(function, call, scope, axis);
        if (!Functions.TryGetValue(name, out function)) return Draw(call, scope);
        return function == Function.If && call.Parts.Length == 3 && call.Names.All(each => each is null)
            ? If(call, scope, axis)
            : new Call(function, Arguments(call, scope, axis)) { Place = call.Place };
    }

    private ImmutableArray<Expr> Arguments(CallSyntax call, Scope? scope, Dim? axis) =>
        call.Names.FirstOrDefault(name => name is not null) is { } named
            ? throw new ModelException(
                $"'{call.Callee.Text}' takes its arguments in order, without names such as '{named}:'.", call.Place)
            : [.. call.Parts.Select(part => Lowering.Lower(part, scope, axis))];

    // A condition on indices is settled now, so the branch not taken may name an element that does not exist.
    private Expr If(CallSyntax call, Scope? scope, Dim? axis)
    {
        var reads = Lowering.IndexReads;
        var condition = Lowering.Lower(call.Parts[0], scope, axis);
        if (Lowering.IndexReads > reads && expander.Constants.IsSettled(condition))
            return Lowering.Lower(call.Parts[expander.Constants.Evaluate(condition, "") != 0 ? 1 : 2], scope, axis);
        var branches = call.Parts[1..].Select(branch => Lowering.Lower(branch, scope, axis));
        return new Call(Function.If, [condition, .. branches]) { Place = call.Place };
    }

    private Expr Reduce(Function function, CallSyntax call, Scope? scope, Dim? axis)
    {
        var terms = Terms(call, scope, axis);
        if (terms.Length > 0) return new Call(function, terms) { Place = call.Place };
        return function is Function.Add or Function.Multiply
            ? new Number(function == Function.Add ? 0 : 1) { Place = call.Place }
            : throw new ModelException($"'{call.Callee.Text}' has nothing to choose from here.", call.Place);
    }

    private ImmutableArray<Expr> Terms(CallSyntax call, Scope? scope, Dim? axis)
    {
        if (call.Parts is [NameSyntax { IsPlain: true } whole] && Scope.Find(scope, whole.Text) is null
            && Lowering.ArrayOf(whole.Text) is { } array)
        {
            expander.Budget.SpendTerms(array.Elements.Length, call.Place);
            return [.. array.Elements.Select(element => new Reference(element.Name) { Place = whole.Place })];
        }

        if (call.Parts is not [BinderSyntax, ..]) return Arguments(call, scope, axis);
        var indices = call.Parts[..^1];
        if (call.Parts[^1] is BinderSyntax or FilterSyntax || !indices.All(index => index is BinderSyntax or FilterSyntax))
            throw new ModelException(
                $"Give the indices and then one expression: {call.Callee.Text}(i in dim, X[i]).", call.Place);
        return [.. new Subscripts(expander, indices, scope).Combinations().Select(each =>
            Lowering.Lower(call.Parts[^1], each.Scope, axis))];
    }

    private Draw Draw(CallSyntax call, Scope? scope)
    {
        var name = call.Callee.Text;
        if (call.Parts.Any(part => part is BinderSyntax))
        {
            var advice = Spelling.Suggest(name, Reductions.Keys);
            throw new ModelException(
                $"Only sum, prod, min and max run through indices, and '{name}' does not.{advice}", call.Place);
        }

        var draw = new Draw(name) { Place = call.Place };
        if (call.Parts is [TextSyntax, ..]) return draw with { Data = ObservationsOf(call) };
        if (name == "empirical" && call.Names.All(each => each is null) && call.Parts.All(part => part is NumberSyntax))
            return draw with { Data = [.. call.Parts.Select(part => new Observation(((NumberSyntax)part).Number.Value))] };

        var arguments = call.Parts.Zip(call.Names).Where(argument => argument.First is not ListSyntax).ToList();
        return draw with
        {
            Arguments = [.. arguments.Select(argument => Lowering.Lower(argument.First, scope))],
            ArgumentNames = arguments.Any(argument => argument.Second is not null) ? [.. arguments.Select(a => a.Second)] : [],
            Data = [.. call.Parts.OfType<ListSyntax>().Select(row => Observation(row, scope))],
        };
    }

    // The elements of an array share one reading of the file.
    private ImmutableArray<Observation> ObservationsOf(CallSyntax call) =>
        observations.TryGetValue(call, out var known) ? known : observations[call] = SheetObservations.Read(expander.Files, call);

    private Observation Observation(ListSyntax row, Scope? scope) => row.Parts is [var value, var weight]
        ? new Observation(expander.Constant(value, scope, "an observation"), expander.Constant(weight, scope, "an observation"))
        : throw new ModelException("An observation is a pair: (value, weight).", row.Place);
}
