using System.Text.RegularExpressions;

namespace PoissonPlatform.Manual.Tests;

public partial class LinkTests
{
    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading() => Assert.Empty(
        from page in Page.All
        from link in Link().Matches(InlineCode().Replace(page.Prose, ""))
        let file = link.Groups[1].Value
        let target = file == "" ? page.Name : Path.Combine(Path.GetDirectoryName(page.Name)!, file)
        where !Path.Exists(Checkout.File(target))
            || (link.Groups[2].Success && !Anchors(new(target)).Contains(link.Groups[2].Value))
        select $"{page.Name}: {link}");

    [Fact]
    public void Every_path_into_the_checkout_exists() => Assert.Empty(
        from page in Page.All
        from path in PathInCheckout().Matches(page.Text)
        where !Path.Exists(Checkout.File(path.Value))
        select $"{page.Name}: {path}");

    [Fact]
    public void The_readme_lists_every_page() => Assert.All(Page.All.Skip(1),
        page => Assert.Contains($"]({page.Name}) |", Page.All.First().Text, StringComparison.Ordinal));

    [Fact]
    public void The_packages_are_added_in_the_version_that_is_packed() =>
        Assert.Contains($"--version {Host.Runs.Origin.Version};", new Page("docs/library.md").Text, StringComparison.Ordinal);

    private static IEnumerable<string> Anchors(Page page) => page.Prose.Split('\n').Where(line => line.StartsWith('#'))
        .Select(heading => string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-')
            .Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')));

    [GeneratedRegex(@"\]\((?!https?:)([\w./-]*)(?:#([^)]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("`[^`\n]+`")]
    private static partial Regex InlineCode();

    [GeneratedRegex(@"(?<=[ `])(?:src|tests|examples|benchmarks)/[\w./-]*\w(?=[ `\n])")]
    private static partial Regex PathInCheckout();
}
