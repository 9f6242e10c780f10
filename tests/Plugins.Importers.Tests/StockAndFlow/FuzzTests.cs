using System.Text.RegularExpressions;
using static PoissonPlatform.Plugins.Importers.Tests.StockAndFlow.Files;

namespace PoissonPlatform.Plugins.Importers.Tests.StockAndFlow;

public partial class FuzzTests
{
    private const int Rounds = 2000;

    private static readonly string XmileSample = XmileText(
        Part("stock", "s", "1, 2",
            "<dimensions><dim name='D'/></dimensions><inflow>o</inflow><outflow>f</outflow><non_negative/>")
        + Part("flow", "f", "IF TIME > 1 THEN SUM(s[*]) - s[a] ELSE twice(NORMAL(0, 1)) * SMTH1(s[1 + TIME], 2) + MAX(s[a:b])")
        + Part("stock", "c", "3", "<inflow>f</inflow><outflow>o</outflow><outflow>l</outflow><conveyor><len>2</len></conveyor>")
        + "<flow name='o'/><flow name='l'><leak>0.1</leak></flow><module name='m'><connect to='x' from='.c'/></module>",
        "<dimensions><dim name='D'><elem name='a'/><elem name='b'/></dim></dimensions>"
        + "<macro name='twice'><parm>x</parm><eqn>x + x</eqn></macro>"
        + "<model name='m'><aux name='x'/>" + Part("aux", "y", "x", "<gf><xpts>0,1</xpts><ypts>2,3</ypts></gf>") + "</model>");

    private static readonly string InsightSample = InsightText(
        Stock("s", "5", "NonNegative='true' StockMode='Conveyor' Delay='2'")
            + Flow("f", "s", "", "Min(PoFlow([v]) - g(1), [s] / DT())")
        + Variable("v", "y <- Fix(Rand(), 1)\nIf [[s]] > {2 days} Then\nStop()\nEnd If\nLookup(y, {0, 1}, {k, 3})")
        + "<Converter id='c' name='c' Source='v' Data='0,1; 2,3'/>", "k <- 2\nFunction g(a, b = 1)\nPoFlow(a * b)\nEnd Function");

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_mutated_file_gives_a_model_or_a_located_error(bool isXmile)
    {
        var (sample, random, models) = (isXmile ? XmileSample : InsightSample, new Random(1), 0);
        IImporter importer = isXmile ? new XmileImporter() : new InsightMakerImporter();
        Assert.NotEmpty(Read(importer, "m", sample).Flows);
        var pieces = Piece().Matches(sample);
        for (var round = 0; round < Rounds; round++)
        {
            var (at, other) = (pieces[random.Next(pieces.Count)], pieces[random.Next(pieces.Count)].Value);
            var text = sample[..at.Index] + new[] { "", other, other + at.Value }[random.Next(3)]
                + sample[(at.Index + at.Length)..];
            var problem = Record.Exception(() => Read(importer, "m", text));
            Assert.True(problem is null or ModelException { Problems: [{ Place.Line: > 0 }, ..] }, $"{text}\n{problem}");
            if (problem is null) models++;
        }

        Assert.InRange(models, Rounds / 50, Rounds - Rounds / 50);
    }

    [Fact]
    public void Deep_nesting_is_refused() =>
        IsRefused(() => ReadXmile(Part("aux", "x", new string('(', 100_000))), "expression depth");

    // Whole small elements, words and signs, so that most mutants are still XML.
    [GeneratedRegex(@"<\w+[^<>]*/>|(?<![</\w&#])\w+(?![\w=])|[-+*()\[\]{},:]")]
    private static partial Regex Piece();
}
