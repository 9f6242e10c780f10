namespace PoissonPlatform.Studies;

/// <summary>Settles which outputs a study is about.</summary>
internal static class ChosenOutputs
{
    /// <summary>Those asked for, where an array's name stands for its elements, or else all.</summary>
    public static ImmutableArray<string> Among(ImmutableArray<string> outputs, ImmutableArray<string> asked) =>
        asked.IsEmpty ? [.. outputs.Distinct()] : [.. asked.SelectMany(name => Meant(name, outputs)).Distinct()];

    private static List<string> Meant(string name, ImmutableArray<string> outputs) =>
        outputs.Where(output => output == name || output.StartsWith(name + "[", StringComparison.Ordinal))
            .ToList() is [_, ..] found
            ? found
            : throw new ModelException($"There is no output '{name}'.{Spelling.Suggest(name, outputs)}");
}
