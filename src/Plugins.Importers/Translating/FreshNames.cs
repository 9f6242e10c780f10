namespace PoissonPlatform.Plugins.Importers;

/// <summary>Hands out names that clash with none of a file's own.</summary>
internal sealed class FreshNames(IEnumerable<string> own)
{
    private readonly HashSet<string> taken = [.. own];
    private readonly Dictionary<string, int> lastNumber = [];

    public string Like(string wanted)
    {
        var name = wanted;
        while (!taken.Add(name)) name = $"{wanted}_{lastNumber[wanted] = lastNumber.GetValueOrDefault(wanted, 1) + 1}";
        return name;
    }
}
