using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Plugins.Models.Tests;

public class TwinTests
{
    public static TheoryData<string> Names =>
        [.. Library.Plugins.All<IModelPlugin>().OfType<LibraryModel>().Select(model => model.Name)];

    [Theory, MemberData(nameof(Names))]
    public void A_model_and_its_file_give_the_same_digits(string name)
    {
        var settings = new RunSettings { Replications = 12, Threads = 1 };
        var twin = PosImporter.Parse(File.ReadAllText(Checkout.File($"examples/{name}.pos")));
        var (built, read) = (Library.Run(Library.Model(name), settings), Library.Run(twin, settings));

        static IEnumerable<(string, double, double, double)> Digits(RunResult result) =>
            result.Outputs.OrderBy(output => output.Name, StringComparer.Ordinal).Select(o => (o.Name, o.Mean, o.Sd, o.Max));
        Assert.Equal(Digits(built), Digits(read));
        Assert.Contains(built.Outputs, output => output.Sd > 0);
        Assert.Empty(built.Warnings);
    }

    [Theory, MemberData(nameof(Names))]
    public void A_model_names_its_source_and_is_in_the_docs(string name)
    {
        Assert.Contains("Gustafsson", Library.Model(name).Source, StringComparison.Ordinal);
        Assert.Contains($"`{name}`", File.ReadAllText(Checkout.File("docs/models.md")), StringComparison.Ordinal);
    }
}
