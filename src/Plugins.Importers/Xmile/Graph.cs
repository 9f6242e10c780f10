using PoissonPlatform.Plugins.Importers.StockAndFlow;
using PoissonPlatform.Plugins.Importers.Xml;
using static PoissonPlatform.Plugins.Importers.Infix.Builtins;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>A graphical function: continuous, discrete, or extrapolated along its first and last pieces.</summary>
internal sealed record Graph(Table Table, bool Extrapolates)
{
    public static Graph Read(Tag tag, string name, Sketch sketch)
    {
        var type = tag["type"]?.Trim().ToLowerInvariant() ?? (tag.Flag("discrete") == true ? "discrete" : "continuous");
        if (type is not ("continuous" or "discrete" or "extrapolate"))
            throw tag.Mistake($"A graphical function is continuous, discrete or extrapolate, not '{type}'.");
        var y = Numbers(tag.Child("ypts") ?? throw tag.Mistake($"The graphical function '{name}' has no <ypts>."));
        var x = tag.Child("xpts") is { } points ? Numbers(points) : Spread(tag, y.Length);
        if (x.Length != y.Length)
            throw tag.Mistake($"The graphical function '{name}' has {x.Length} x values and {y.Length} y values.");
        return new(sketch.Tabulate(name, x.Zip(y), type == "discrete", tag.Place), type == "extrapolate");
    }

    public Expr At(Expr input)
    {
        var (x, y, inside) = (Table.X, Table.Values, new Lookup(Table.Name, input));
        return !Extrapolates || x.Length < 2 ? inside
            : inside + (y[1] - y[0]) / (x[1] - x[0]) * Min(0, input - x[0])
                + (y[^1] - y[^2]) / (x[^1] - x[^2]) * Max(0, input - x[^1]);
    }

    private static double[] Numbers(Tag list) =>
    [
        .. list.Text.Split(list["sep"] is { Length: > 0 } sep ? sep
            : ",", StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(text => Tag.ParseNumber(text, list.Place)),
    ];

    private static double[] Spread(Tag tag, int count) =>
        tag.Child("xscale") is { } scale && scale.Number("min") is { } low && scale.Number("max") is { } high
            && (high > low || count == 1)
            ? [.. Enumerable.Range(0, count).Select(i => low + (high - low) * i / Math.Max(1, count - 1))]
            : throw tag.Mistake("A graphical function needs <xpts>, or an <xscale> with a min below its max.");
}
