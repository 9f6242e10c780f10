namespace PoissonPlatform.Plugins.Importers.Infix;

/// <summary>A tool's functions: how many arguments each takes, and what it becomes.</summary>
internal class Builtins
{
    protected const int Any = int.MaxValue;

    private readonly Dictionary<string,
        (int Least, int Most, Func<Expr[], Expr> Make)> known = new(StringComparer.OrdinalIgnoreCase);

    protected Builtins()
    {
        foreach (var name in "abs sqrt exp ln log10 sin cos tan sinh cosh tanh floor factorial".Split(' '))
            Add(name, Signature.Named(name)!.Function);
        Add("arcsin asin", Function.Asin);
        Add("arccos acos", Function.Acos);
        Add("arctan atan", Function.Atan);
        Add("min", Function.Min);
        Add("max", Function.Max);
        Add("sum", Function.Add);
        Add("prod product", Function.Multiply);
        Add("pi", 0, 0, _ => Math.PI);
        Add("mean", 1, Any, Mean);
        Add("stddev", 2, Any, x =>
            Apply(Function.Sqrt, Apply(Function.Add, [.. x.Select(v => (v - Mean(x)).Pow(2))]) / (x.Length - 1)));
        Add("delay", 2, 3, x => Memory(Function.Lag, x[0], x[1], null, x[2..]));
        Add("delay1", 2, 3, x => Memory(Function.Delay, x[0], x[1], 1, x[2..]));
        Add("delay3", 2, 3, x => Memory(Function.Delay, x[0], x[1], 3, x[2..]));
        Add("delayn", 3, 4, x => Memory(Function.Delay, x[0], x[1], x[2], x[3..]));
    }

    public IEnumerable<string> Names => known.Keys;

    /// <summary>Whether a name stands for a value with no brackets after it.</summary>
    public bool IsValue(string name) => known.TryGetValue(name, out var function) && function.Least == 0;

    public bool Has(string name) => known.ContainsKey(name);

    public Expr Call(string name, Expr[] arguments, Func<string, ModelException> mistake)
    {
        var (least, most, make) = known[name];
        var wanted = least == most ? $"{least}" : most == Any ? $"at least {least}" : $"{least} to {most}";
        return arguments.Length >= least && arguments.Length <= most ? make(arguments)
            : throw mistake($"'{name}' has {arguments.Length} arguments, but takes {wanted}");
    }

    public static Call Apply(Function function, params ImmutableArray<Expr> arguments) => new(function, arguments);

    public static Call If(Expr test, Expr yes, Expr no) => new(Function.If, test, yes, no);

    public static Call Max(Expr a, Expr b) => new(Function.Max, a, b);

    public static Call Min(Expr a, Expr b) => new(Function.Min, a, b);

    /// <summary>An operator of the file, with a signed number as one literal and a chain of sums or products flat.</summary>
    public static Expr Operate(Function function, ImmutableArray<Expr> x) => (function, x) switch
    {
        (Function.Negate, [Number number]) => -number.Value,
        (Function.Add, [var a, var b]) => a + b,
        (Function.Multiply, [var a, var b]) => a * b,
        _ => new Call(function, x),
    };

    protected static Expr Or(Expr[] x, int index, Expr otherwise) => index < x.Length ? x[index] : otherwise;

    protected static Expr Truncated(Expr x) => If(x < 0, Apply(Function.Ceil, x), Apply(Function.Floor, x));

    /// <summary>The remainder with the sign of the dividend.</summary>
    protected static Expr Remainder(Expr a, Expr b) =>
        If(a < 0, -1, 1) * Apply(Function.Mod, Apply(Function.Abs, a), Apply(Function.Abs, b));

    protected static Expr Memory(Function function, Expr input, Expr time, Expr? order, Expr[] start) => Apply(function,
    [
        input, time, .. order is null ? [] : (Expr[])[order],
        .. start.Select(value => function == Function.Lag && value is not Number ? Apply(Function.Initial, value) : value),
    ]);

    protected void Add(string names, int least, int most, Func<Expr[], Expr> make)
    {
        foreach (var name in names.Split(' ')) known[name] = (least, most, make);
    }

    protected void Add(string names, Function function) =>
        Add(names, Signature.Of(function).Least, Signature.Of(function).Most, x => Apply(function, [.. x]));

    private static Expr Mean(Expr[] x) => Apply(Function.Add, [.. x]) / x.Length;
}
