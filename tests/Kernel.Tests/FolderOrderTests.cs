using System.Text.RegularExpressions;

namespace PoissonPlatform.Kernel.Tests;

public partial class FolderOrderTests
{
    // Each may use only those before it. docs/architecture.md has the same order.
    private static readonly string[] Order =
    [
        "Phrasing", "Persistence", "Statistics", "Telemetry", "Expressions", "Checking", "Planning", "Integration", "Lowering",
        "Replications", "Lanes", "Mechanisms", "Preparation", "Time", "Ensembles",
    ];

    private static readonly string Kernel = Path.GetDirectoryName(Checkout.File("src/Kernel/Kernel.csproj"))!;

    public static TheoryData<string> Folders => [.. Order];

    [Fact]
    public void Every_folder_has_a_place() => Assert.Equal(
        Order.Order(), Directory.GetDirectories(Kernel).Select(Path.GetFileName).Except(["bin", "obj"]).Order());

    [Theory, MemberData(nameof(Folders))]
    public void A_folder_uses_none_that_comes_after_it(string folder)
    {
        var later = Order[(Array.IndexOf(Order, folder) + 1)..];
        var files = Directory.GetFiles(Path.Combine(Kernel, folder), "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.Empty(Used(File.ReadAllText(file)).Intersect(later)));
    }

    [Theory]
    [InlineData("using PoissonPlatform.Kernel.Mechanisms.Queues;", "Mechanisms")]
    [InlineData("var x = Lowering.Peaks.Of(plan);", "Lowering")]
    [InlineData("var x = new Time.Clock(block);", "Time")]
    public void A_use_is_found_however_it_is_written(string code, string folder) => Assert.Contains(folder, Used(code));

    private static IEnumerable<string> Used(string code) => Use().Matches(code).Select(match => match.Groups["folder"].Value);

    // A using directive, or a type that is qualified by its folder.
    [GeneratedRegex(@"(?<=Kernel\.)(?<folder>\w+)|(?<![\w.])(?<folder>[A-Z]\w+)(?=\.[A-Z]\w+\.[A-Z])|(?<=new )(?<folder>\w+)\.")]
    private static partial Regex Use();
}
