using PoissonPlatform.Plugins.Importers.Infix;

namespace PoissonPlatform.Plugins.Importers.StockAndFlow;

/// <summary>A system-dynamics model as its tool holds it, with arrays and modules spelt out. Readers fill it in.</summary>
internal sealed class Sketch(double start, double end, double step, Integrator integrator)
{
    private const int MostLinks = 400;

    private readonly Dictionary<string, double?> constants = [];
    private int links;

    public double Start => start;

    public double End => end;

    public double Step => step;

    public Integrator Integrator => integrator;

    public FreshNames Names { get; } = new([]);

    public Budget Budget { get; } = new();

    /// <summary>The auxiliaries, and the formula of each flow.</summary>
    public OrderedDictionary<string, Formula> Equations { get; } = [];

    /// <summary>The equations that are evaluated once, even if they draw.</summary>
    public HashSet<string> Fixed { get; } = [];

    public OrderedDictionary<string, Reservoir> Stocks { get; } = [];

    public OrderedDictionary<string, Pipe> Flows { get; } = [];

    public OrderedDictionary<string, Table> Tables { get; } = [];

    public List<ModelEvent> Events { get; } = [];

    public List<Expr> Stops { get; } = [];

    public List<Output> Outputs { get; } = [];

    public SortedSet<string> Warnings { get; } = new(StringComparer.Ordinal);

    public static bool Draws(Expr expr) => expr.Contains(node => node is Draw or Call { Function: Function.PoissonFlow });

    public void Set(string name, Expr value, Place place) =>
        Equations[name] = new Formula(name, Budget.Use(value, place)) { Place = place };

    /// <summary>Adds an equation under a name that is still free.</summary>
    public Reference Define(string wanted, Expr value, Place place, bool isFixed = false)
    {
        var name = Names.Like(wanted);
        Set(name, value, place);
        if (isFixed) Fixed.Add(name);
        return new Reference(name);
    }

    /// <summary>A value that may be read twice: one that draws gets a name, so that both see one draw.</summary>
    public Expr Shared(Expr value, string owner, Place place, bool isFixed) =>
        Draws(Budget.Use(value, place)) ? Define(Part(owner, "draw"), value, place, isFixed) : value;

    /// <summary>The name of something made for an element, with any subscripts kept last.</summary>
    public static string Part(string name, string part) =>
        name.EndsWith(']') && name.IndexOf('[') is > 0 and var at ? $"{name[..at]}_{part}{name[at..]}" : $"{name}_{part}";

    /// <summary>Adds a table. Points at one x make a jump.</summary>
    public Table Tabulate(string name, IEnumerable<(double X, double Y)> points, bool steps, Place place)
    {
        var sorted = points.OrderBy(point => point.X).ToArray();
        if (sorted.Length == 0 || sorted.Any(point => !double.IsFinite(point.X) || !double.IsFinite(point.Y)))
            throw new ModelException($"The table '{name}' needs at least one point, and only finite numbers.", place);
        for (var i = 1; i < sorted.Length; i++) sorted[i].X = Math.Max(sorted[i].X, Math.BitIncrement(sorted[i - 1].X));
        return Tables[name] =
            new Table(name, [.. sorted.Select(p => p.X)], [.. sorted.Select(p => p.Y)]) { Steps = steps, Place = place };
    }

    public Expr? Formula(string name) => Equations.GetValueOrDefault(name)?.Value;

    /// <summary>A value as it was when the present step began.</summary>
    public static Expr Held(Expr value) => Builtins.Apply(Function.Sample, value, new TimeStep());

    /// <summary>The value of plain arithmetic on constants, as the file stands; otherwise null.</summary>
    public double? Constant(Expr expr)
    {
        if (expr is Number number) return number.Value;
        if (links > MostLinks) return null;
        links++;
        var value = expr switch
        {
            TimeStep => step,
            Reference read => Constant(read.Name),
            Call call => Fold(call),
            _ => null,
        };
        links--;
        return value;
    }

    private double? Constant(string name)
    {
        if (constants.TryGetValue(name, out var known) || Formula(name) is not { } formula) return known;
        constants[name] = null;
        return constants[name] = Constant(formula);
    }

    private double? Fold(Call call)
    {
        List<double> x = [];
        foreach (var argument in call.Arguments)
        {
            if (Constant(argument) is not { } value) return null;
            x.Add(value);
        }

        var isPlain = call.Function is <= Function.Negate or Function.Min or Function.Max;
        return isPlain && Evaluator.IsPure(call.Function, x.Count) ? Evaluator.Apply(call.Function, x) : null;
    }
}
