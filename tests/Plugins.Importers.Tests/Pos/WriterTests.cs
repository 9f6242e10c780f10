using System.Collections;
using System.Globalization;

namespace PoissonPlatform.Plugins.Importers.Tests.Pos;

public class WriterTests
{
    [Fact]
    public void A_written_model_reads_back_the_same()
    {
        var models = new RandomModels(seed: 1);
        for (var i = 0; i < 100; i++)
        {
            var model = models.Next();
            using var file = new MemoryStream();
            new PosWriter().Write(model, file);
            Assert.Equal(Dump(model), Dump(new PosImporter().Read(new ModelFile("other.pos", file.ToArray()))));
        }
    }

    [Fact]
    public void The_text_is_laid_out_as_a_person_would()
    {
        const string text = """
            # Two herds.

            model "herds"

            dim labels1 = north, south

            param `birth rate` = 0.2

            stock N[north] = 10
            stock N[south] = 0

            flow birth:     -> 2 N[north]        @ `birth rate` * N[north]
            flow migration: N[north] -> N[south] @ N[north] / 5 by ssa

            time 0 to 10

            """;
        Assert.Equal(text, PosWriter.Text(PosImporter.Parse(text)));
    }

    [Fact]
    public void Code_is_refused_by_name_and_nothing_is_written()
    {
        using var file = new MemoryStream();
        var model = new Model("coded") { Formulas = [new("y", 1 + new Opaque("weather", _ => 0))] };
        Assert.Contains("'y' cannot be written as .pos: it calls the C# code 'weather'",
            Assert.Throws<ModelException>(() => new PosWriter().Write(model, file)).Message);
        Assert.Equal(0, file.Length);
    }

    // Every property but the places, by reflection, so that the comparison owes nothing to the writer.
    private static string Dump(object? value) => value switch
    {
        null => "null",
        string or Enum or bool or double => $"<{Convert.ToString(value, CultureInfo.InvariantCulture)}>",
        IEnumerable items => $"[{string.Join(' ', items.Cast<object?>().Select(Dump))}]",
        _ => Properties(value is Expr expr ? expr.Rewrite(Canonical) : value),
    };

    private static string Properties(object value) => value.GetType().Name + Dump(value.GetType().GetProperties()
        .Where(property => property.CanWrite && property.Name != "Place").Select(property => property.GetValue(value)));

    // (a + b) + c is a + b + c, and the negation of 2 is the number -2.
    private static Expr Canonical(Expr node) => node switch
    {
        Call { Function: Function.Negate, Arguments: [Number number] } => -number.Value,
        Call
        {
            Function: Function.Add or Function.Multiply or Function.And or Function.Or,
            Arguments: [Call first, .. var rest]
        } call
            when first.Function == call.Function => call with { Arguments = [.. first.Arguments, .. rest] },
        _ => node,
    };
}
