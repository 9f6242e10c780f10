using System.Text.RegularExpressions;

namespace PoissonPlatform.Manual.Tests;

/// <summary>A fenced block. Its fence names its language and then, for one that the reader is to save, a file.</summary>
internal sealed record Block(string Language, string File, string Text)
{
    public string[] Lines => Text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>The README, or a page of the docs.</summary>
internal sealed partial class Page(string name)
{
    public static IEnumerable<Page> All { get; } =
    [
        new("README.md"),
        .. Directory.GetFiles(Checkout.File("docs"), "*.md").Order().Select(path => new Page($"docs/{Path.GetFileName(path)}")),
    ];

    /// <summary>Its path in the checkout.</summary>
    public string Name => name;

    public string Text { get; } = File.ReadAllText(Checkout.File(name));

    public string Prose => Fenced().Replace(Text, "");

    public List<Block> Blocks =>
        [.. Fenced().Matches(Text).Select(block => block.Groups).Select(at => new Block(at[1].Value, at[2].Value, at[3].Value))];

    /// <summary>The names of the pages that have such a block.</summary>
    public static TheoryData<string> With(Predicate<Block> wanted) =>
        [.. All.Where(page => page.Blocks.Exists(wanted)).Select(page => page.Name)];

    [GeneratedRegex(@"^```(\w*) ?(\S*)\n(.*?)^```$", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Fenced();
}
