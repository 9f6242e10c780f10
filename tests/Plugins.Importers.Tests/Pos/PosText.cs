using System.Text;

namespace PoissonPlatform.Plugins.Importers.Tests.Pos;

/// <summary>Short ways to read a model in a test.</summary>
internal static class PosText
{
    public static Model Read(string text) => PosImporter.Parse(text);

    /// <summary>Reads a model beside which lies one data file, <c>data.csv</c>.</summary>
    public static Model Read(string text, string csv) =>
        new PosImporter().Read(new ModelFile("model.pos", Encoding.UTF8.GetBytes(text))
        {
            Open = path => path == "data.csv"
                ? new ModelFile(path, Encoding.UTF8.GetBytes(csv))
                : throw new FileNotFoundException("No such file."),
        });

    public static Problem Mistake(string text) => Assert.Single(Assert.Throws<ModelException>(() => Read(text)).Problems);

    /// <summary>The tree of an expression, with every operator before its operands.</summary>
    public static string Tree(Expr expr) =>
        expr is Call call ? $"{call.Function}({string.Join(' ', call.Arguments.Select(Tree))})" : expr.ToString();

    public static string Values(Model model) => string.Join("; ", model.Parameters.Select(p => $"{p.Name} = {p.Value}")
        .Concat(model.States.Select(s => $"{s.Name} = {s.Start}")).Concat(model.Formulas.Select(f => $"{f.Name} = {f.Value}")));

    public static string Arrow(Flow flow) => $"{Side(flow.Sources)} -> {Side(flow.Targets)} @ {flow.Rate}".Trim();

    private static string Side(ImmutableArray<Term> terms) =>
        string.Join(" + ", terms.Select(term => $"{term.Amount} {term.State}"));
}
