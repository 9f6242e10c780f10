using PoissonPlatform.Kernel;
using PoissonPlatform.Manual.Tests.Snippets;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Manual.Tests;

public class ModelTests
{
    public static TheoryData<string> Pages => Page.With(block => block.Language == "pos");

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_statement_reads_and_every_model_with_an_end_time_runs(string page)
    {
        foreach (var block in new Page(page).Blocks.Where(block => block.Language == "pos"))
        {
            var model = new PosImporter().Read(new("shown.pos", System.Text.Encoding.UTF8.GetBytes(block.Text)));
            Assert.NotEmpty(model.Expressions());
            if (model.Time.End is null) continue;
            var result = Simulation.Prepare(model, new() { Replications = 2, Seed = 1 }, BuiltIn.Plugins).Run();
            Assert.All(result.Outputs, output => Assert.True(double.IsFinite(output.Mean), output.Name));
        }
    }
}
