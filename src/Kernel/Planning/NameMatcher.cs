namespace PoissonPlatform.Kernel.Planning;

/// <summary>Finds the declarations that a user's option names. An array's name stands for all its elements.</summary>
internal sealed class NameMatcher
{
    private readonly HashSet<string> names;
    private readonly ILookup<string, string> elements;

    public NameMatcher(IEnumerable<string> known)
    {
        var all = known.ToList();
        names = [.. all];
        elements = all.Where(name => name.IndexOf('[') > 0).ToLookup(name => name[..name.IndexOf('[')]);
    }

    /// <param name="name">What the user typed.</param>
    /// <param name="complaint">The start of the message if it names nothing.</param>
    public IEnumerable<string> Matching(string name, string complaint) =>
        names.Contains(name) ? [name]
        : elements.Contains(name) ? elements[name]
        : names.Contains(name.Replace(" ", "")) ? [name.Replace(" ", "")]
        : throw new ModelException(
        $"{complaint} '{name}'.{Spelling.Suggest(name, names.Concat(elements.Select(array => array.Key)))}");
}
