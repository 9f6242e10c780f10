namespace PoissonPlatform.Manual.Tests;

public class SnippetTests
{
    private static readonly string[] Compiled =
    [
        .. new[] { "tests/Manual.Tests/Snippets", "examples/plugins" }
            .SelectMany(folder => Directory.GetFiles(Checkout.File(folder), "*.cs"))
            .Select(file => Bare(File.ReadAllLines(file))),
    ];

    public static TheoryData<string> Pages => Page.With(block => block.Language == "csharp");

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_piece_of_code_stands_in_a_file_that_is_compiled_and_tested(string page) =>
        Assert.All(new Page(page).Blocks.Where(block => block.Language == "csharp"), block =>
        {
            // A page may join the top of a file to the body of a method.
            var parts = block.Text.Split("\n\n").Select(part => Bare(part.Split('\n'))).ToList();
            Assert.True(Compiled.Any(file => parts.TrueForAll(file.Contains)), $"No compiled file holds:\n{block.Text}");
        });

    private static string Bare(IEnumerable<string> lines) =>
        string.Join(' ', lines.Select(line => line.Trim()).Where(line => line != ""));
}
