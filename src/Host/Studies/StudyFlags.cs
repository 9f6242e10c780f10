using System.CommandLine;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Studies;

/// <summary>A study's own options on the command line.</summary>
internal sealed class StudyFlags(IEnumerable<StudyOption> options)
{
    private readonly (StudyOption Option, Symbol Symbol)[] flags = [.. options.Select(option => (option, SymbolOf(option)))];

    public IEnumerable<Symbol> All => flags.Select(flag => flag.Symbol);

    public Dictionary<string, string[]> Read(ParseResult parsed) =>
        flags.ToDictionary(flag => flag.Option.Key, flag => flag.Symbol switch
    {
        Option<bool> on => parsed.GetValue(on) ? ["true"] : [],
        Option<string[]> flagged => parsed.GetValue(flagged) ?? [],
        var placed => parsed.GetValue((Argument<string[]>)placed) ?? [],
    });

    private static Symbol SymbolOf(StudyOption option)
    {
        var help = string.Concat(
            option.Declared.Help,
            option.Choices.IsEmpty ? "" : $" One of {Say.List(option.Choices, "or")}.",
            option.IsRepeated ? " Repeatable." : "",
            option.Declared.Required ? " Required." : option.Default is null ? "" : $" Default: {option.Default}.");
        if (option.Kind == OptionKind.Switch) return new Option<bool>(option.Flag) { Description = help };
        if (!option.Declared.Positional)
            return new Option<string[]>(option.Flag) { Description = help, HelpName = Placeholder(option) };
        var arity = option.IsRepeated ? ArgumentArity.ZeroOrMore : ArgumentArity.ZeroOrOne;
        return new Argument<string[]>(Placeholder(option))
        {
            Description = help,
            Arity = arity,
            CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
        };
    }

    private static string Placeholder(StudyOption option) => option.Declared.Value ?? option.Kind switch
    {
        OptionKind.Whole => "N",
        OptionKind.Number => "X",
        OptionKind.Text or OptionKind.Choice => "NAME",
        var kind => kind.ToString().ToUpperInvariant(),
    };
}
