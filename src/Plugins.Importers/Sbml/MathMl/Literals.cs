using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Sbml;

/// <summary>MathML's numbers and constants.</summary>
internal static class Literals
{
    /// <summary>The value that level 3 fixes, which is older than today's SI definition.</summary>
    public const double Avogadro = 6.02214179e23;

    /// <summary>The one formula in an element's <c>math</c>, or null if it has none.</summary>
    public static Tag? Math(this Tag owner) => owner.Child("math") switch
    {
        null or { Children: [], Text: "" } => null,
        { Children: [var formula], Text: "" } => formula,
        var math => throw math.Mistake("<math> must hold one formula, in MathML."),
    };

    public static double? Constant(string name) => name switch
    {
        "true" => 1,
        "false" => 0,
        "pi" => System.Math.PI,
        "exponentiale" => System.Math.E,
        "infinity" => double.PositiveInfinity,
        "notanumber" => double.NaN,
        _ => null,
    };

    public static Expr Number(Tag cn)
    {
        if (cn.Number("base") is not (null or 10)) throw cn.Mistake("A number in a base other than 10 is not supported.");
        double Parse(string text) => Tag.ParseNumber(text, cn.Place);
        return (cn["type"]?.Trim() ?? "real", cn.Texts) switch
        {
            ("real" or "integer" or "double", [var text]) => Parse(text),
            ("e-notation", [var digits, var exponent]) when digits.AsSpan().ContainsAny('e', 'E') =>
                Parse(digits) * Parse("1e" + exponent.Trim()),
            ("e-notation", [var digits, var exponent]) => Parse($"{digits.Trim()}e{exponent.Trim()}"),
            ("rational", [var top, var bottom]) => (Expr)Parse(top) / Parse(bottom),
            ("real" or "integer" or "double", _) => throw cn.Mistake("This <cn> must hold one number, with no <sep/>."),
            ("e-notation" or "rational", _) => throw cn.Mistake("This <cn> must hold two numbers, with <sep/> between them."),
            var (type, _) => throw cn.Mistake($"SBML has no number of type '{type}'."),
        };
    }
}
