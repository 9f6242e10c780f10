using System.Globalization;
using System.Xml.Linq;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>
/// Writes plain expressions as MathML. Our comparisons are numbers, but most SBML tools keep truth apart from number,
/// so each is converted wherever the other is wanted.
/// </summary>
internal sealed class MathWriter(Ids ids, Roles roles)
{
    private static readonly XNamespace M = Addresses.MathMl;
    private static readonly Dictionary<Function, string> Names =
        Operators.Direct.ToDictionary(pair => pair.Value, pair => pair.Key);

    public bool UsesDistrib { get; private set; }

    public XElement Value(Expr expr) => new(M + "math", AsNumber(expr));

    public XElement Condition(Expr expr) => new(M + "math", AsTruth(expr));

    /// <summary>A number as XML Schema spells it.</summary>
    public static string Text(double value) =>
        double.IsInfinity(value) ? value > 0 ? "INF" : "-INF" : value.ToString("R", CultureInfo.InvariantCulture);

    private static bool IsTruth(Expr expr) => expr is Call { Function: >= Function.Less and <= Function.Not };

    private XElement AsNumber(Expr expr) => expr switch
    {
        _ when IsTruth(expr) => AsNumber(new Call(Function.If, expr, 1, 0)),
        Number number => Literal(number.Value),
        Reference read => Name(read.Name),
        Now => Symbol(Addresses.Symbols, "time"),
        Draw draw => Drawn(draw),
        Call { Function: Function.If, Arguments: [var test, var yes, var no] } =>
            new(M + "piecewise", new XElement(M + "piece", AsNumber(yes), AsTruth(test)),
                new XElement(M + "otherwise", AsNumber(no))),
        _ => Apply(Head(((Call)expr).Function), expr.Arguments.Select(AsNumber)),
    };

    private XElement AsTruth(Expr expr) => !IsTruth(expr) ? AsTruth(expr.IsNot(0))
        : ((Call)expr).Function is var function && function >= Function.And
            ? Apply(Head(function), expr.Arguments.Select(AsTruth))
        : Apply(Head(function), expr.Arguments.Select(AsNumber));

    private static XElement Head(Function function) => function switch
    {
        Function.Negate => new(M + "minus"),
        Function.Lag => Symbol(Addresses.Symbols, "delay"),
        Function.Peak or Function.TimeAverage or Function.Total =>
            Symbol(Addresses.PoissonFunctions, Signature.Of(function).Name),
        _ => new(M + Names[function]),
    };

    private XElement Drawn(Draw draw)
    {
        UsesDistrib = true;
        var symbol = Distrib.All.First(entry => entry.Name == draw.Distribution).Symbol;
        return Apply(Symbol(Addresses.Distributions, symbol), draw.Arguments.Select(AsNumber));
    }

    // A species' id means whichever of its amount and concentration is held.
    private XElement Name(string name)
    {
        if (roles.SpeciesOf(name) is not { } species) return Id(name);
        return name == species.Held.Name
            ? Id(species.Name)
            : Apply(new(M + (species.HoldsConcentration ? "times" : "divide")), [Id(species.Name), Id(species.Compartment!)]);
    }

    private XElement Id(string name) => new(M + "ci", ids[name]);

    private static XElement Literal(double value) => value switch
    {
        double.NaN => new(M + "notanumber"),
        double.PositiveInfinity => new(M + "infinity"),
        double.NegativeInfinity => Apply(new(M + "minus"), [new(M + "infinity")]),
        _ when Text(value).Split('E') is [var digits, var exponent] =>
            new(M + "cn", new XAttribute("type", "e-notation"), digits, new XElement(M + "sep"),
                int.Parse(exponent, CultureInfo.InvariantCulture)),
        _ => new(M + "cn", Text(value)),
    };

    private static XElement Symbol(string prefix, string name) =>
        new(M + "csymbol", new XAttribute("encoding", "text"), new XAttribute("definitionURL", prefix + name), name);

    private static XElement Apply(XElement head, IEnumerable<XElement> arguments) => new(M + "apply", head, arguments.ToList());
}
