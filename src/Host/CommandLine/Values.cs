using System.CommandLine;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.CommandLine;

/// <summary>
/// Makes options that read their values as people type them, and name the option and the cause when they cannot.
/// </summary>
internal static class Values
{
    /// <summary>An option with one value. <paramref name="read"/> throws <see cref="FormatException"/> with the cause.</summary>
    public static Option<T?> One<T>(string name, string value, string description, Func<string, T> read) where T : struct =>
        new(name)
        {
            HelpName = value,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                try
                {
                    return read(result.Tokens[0].Value);
                }
                catch (FormatException mistake)
                {
                    result.AddError($"{name}: {mistake.Message}");
                    return null;
                }
            },
        };

    /// <summary>An option that may be repeated, and whose values may be joined by commas.</summary>
    public static Option<string[]> Many(string name, string value, string description) => new(name)
    {
        HelpName = value,
        Description = description,
        CustomParser = result => [.. result.Tokens.SelectMany(token => Typed.Split(token.Value))],
    };

    /// <summary>An option whose value is a member of <typeparamref name="T"/>, in any case.</summary>
    public static Option<T?> Choice<T>(string name, string value, string description) where T : struct, Enum
    {
        var words = Array.ConvertAll(Enum.GetNames<T>(), word => word.ToLowerInvariant());
        var choices = $"{string.Join(", ", words[..^1])} or {words[^1]}";
        return One(name, value, $"{description}: {choices}.", text => words.Contains(text.ToLowerInvariant())
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw new FormatException($"'{text}' is not one of {choices}.{Spelling.Suggest(text, words)}"));
    }
}
