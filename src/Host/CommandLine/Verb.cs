using System.CommandLine;

namespace PoissonPlatform.Host.CommandLine;

/// <summary>One verb of the command line. A user's mistake is a <see cref="ModelException"/>.</summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description) : base(name, description) =>
        SetAction(parsed => ExitCode.Of(() => Execute(parsed)));

    /// <summary>Command lines for its help, each without the leading <c>poisson</c>.</summary>
    public abstract IEnumerable<string> Examples { get; }

    /// <returns>An <see cref="ExitCode"/>.</returns>
    protected abstract int Execute(ParseResult parsed);
}
