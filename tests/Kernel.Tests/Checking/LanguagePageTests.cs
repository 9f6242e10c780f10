using System.Text.RegularExpressions;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Kernel.Tests.Checking;

public partial class LanguagePageTests
{
    [Fact]
    public void Every_example_on_the_page_reads_and_the_whole_models_pass_the_check()
    {
        var page = File.ReadAllText(Checkout.File("docs/language.md"));
        var models = Example().Matches(page).Select(example => PosImporter.Parse(example.Groups[1].Value)).ToList();
        var whole = models.FindAll(model => !model.Outputs.IsEmpty);
        Assert.NotEmpty(whole);
        Assert.All(whole, model => ModelChecker.Check(model, new PluginSet()));
    }

    [GeneratedRegex("\n\n```\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();
}
