using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using PoissonPlatform.Host.CommandLine;
using PoissonPlatform.Host.Verbs;

namespace PoissonPlatform.Manual.Tests;

/// <summary>Holds the manual and the parser to each other. This also reaches the commands that no test can run.</summary>
public partial class CommandTests
{
    private static readonly List<Command> Verbs = [.. VerbList.InOrder().SelectMany(verb => verb.Subcommands.Prepend(verb))];

    [Fact]
    public void Every_command_in_a_block_or_in_the_help_is_well_formed()
    {
        var shown = Page.All.SelectMany(page => page.Blocks).SelectMany(block => Command().Matches(block.Text))
            .Select(command => command.Groups[1].Value).ToList();

        Assert.NotEmpty(shown);
        Assert.All(shown.Concat(Verbs.OfType<Verb>().SelectMany(verb => verb.Examples)),
            words => Assert.Null(new Root([.. CommandLineParser.SplitCommandLine(words)]).Mistake));
    }

    [Fact]
    public void Every_verb_is_in_the_reference()
    {
        var reference = new Page("docs/commands.md").Text;
        Assert.All(VerbList.InOrder(), verb => Assert.Matches($@"\n\| [^|]*`{verb.Name}\b", reference));
    }

    [Fact]
    public void Every_option_that_the_prose_names_exists()
    {
        var known = Verbs.SelectMany(verb => verb.Options).SelectMany(option => option.Aliases.Append(option.Name))
            .Append("--help").ToHashSet();

        // The benchmarks and the build have options of their own.
        Assert.Empty(
            from page in Page.All
            where page.Name != "docs/figures.md"
            from paragraph in page.Prose.Split("\n\n")
            where !paragraph.Contains("dotnet ", StringComparison.Ordinal)
            from option in OptionInProse().Matches(paragraph)
            where !known.Contains(option.Groups[1].Value)
            select $"{page.Name}: {option.Groups[1]}");
    }

    [GeneratedRegex(@"^poisson ([^#&\n]*)", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"`(?:poisson [^`]*)?(--[a-z-]+[a-z])[ `]")]
    private static partial Regex OptionInProse();
}
