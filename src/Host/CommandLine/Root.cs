using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using PoissonPlatform.Host.Terminal;
using PoissonPlatform.Host.Verbs;

namespace PoissonPlatform.Host.CommandLine;

/// <summary>The command <c>poisson</c>: it finds the verb, and answers a wrong command line.</summary>
internal sealed class Root
{
    private static readonly string[] Examples = ["run examples/sir.pos", "run --help", "plugins"];

    private readonly ParseResult parsed;

    public Root(string[] arguments)
    {
        var command = new RootCommand("Poisson simulates stochastic stock-and-flow models, many replications at a time.");
        foreach (var verb in VerbList.InOrder())
        {
            command.Subcommands.Add(verb);
            if (verb.Name == arguments.FirstOrDefault()) break;
        }

        var help = command.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);

        // A word that starts with @ is a name like any other, not a file of more arguments.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
        parsed = command.Parse(arguments.Length == 0 ? ["--help"] : arguments, parsing);
    }

    /// <summary>What is wrong with the form of the command line, or null.</summary>
    public string? Mistake => parsed.Action is HelpWithExamples ? null : MistakeIn(parsed);

    public int Run()
    {
        if (Mistake is not { } mistake)
            return parsed.Invoke(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });

        Messages.Error(mistake);
        Messages.Note($"See '{PathOf(parsed.CommandResult.Command)} --help'.");
        return ExitCode.Mistake;
    }

    private static string PathOf(Command verb) =>
        verb.Parents.OfType<Command>().FirstOrDefault() is { } parent ? $"{PathOf(parent)} {verb.Name}" : "poisson";

    private static string? MistakeIn(ParseResult parsed)
    {
        // The parser takes an unknown option for an argument if one is still wanted.
        var verb = parsed.CommandResult.Command;
        var loose = parsed.Tokens.Any(token => token.Value == "--")
            ? parsed.UnmatchedTokens
            : verb.Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? []).Select(token => token.Value)
                .Concat(parsed.UnmatchedTokens);
        if (verb.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..] && !word.StartsWith('-'))
        {
            var advice = File.Exists(word)
                ? $" To run it: poisson run {word}"
                : Spelling.Suggest(word, verb.Subcommands.Select(known => known.Name));
            return $"There is no command '{word}'.{advice}";
        }

        if (loose.FirstOrDefault(token => token is ['-', not (>= '0' and <= '9'), ..]) is { } option)
        {
            var name = option.Split('=')[0];
            var names = verb.Options.SelectMany(known => known.Aliases.Append(known.Name));
            return $"There is no option '{name}'.{Spelling.Suggest(name, names)}";
        }

        if (parsed.UnmatchedTokens is [var extra, ..]) return $"'{extra}' was not expected here.";
        if (verb.Arguments.FirstOrDefault(argument => argument.Arity.MinimumNumberOfValues > 0
            && parsed.GetResult(argument) is not { Tokens.Count: > 0 }) is { } missing)
            return $"{missing.Name} is missing. {missing.Description}";
        return parsed.Errors.Count == 0 ? null : string.Join('\n', parsed.Errors.Select(error => error.Message).Distinct());
    }

    private sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            standard.Invoke(parseResult);
            var output = parseResult.InvocationConfiguration.Output;
            var verb = parseResult.CommandResult.Command;
            var examples = verb is RootCommand
                ? Examples
                : verb.Subcommands.Prepend(verb).OfType<Verb>().SelectMany(shown => shown.Examples);
            output.WriteLine("Examples:");
            foreach (var example in examples) output.WriteLine($"  poisson {example}");
            return ExitCode.Done;
        }
    }
}
