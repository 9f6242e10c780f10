namespace PoissonPlatform;

/// <summary>Finds what a name was meant to be.</summary>
public static class Spelling
{
    private const int LongestCompared = 100;

    /// <summary>Compares as a person reads a heading: case does not count, and a blank, a hyphen and <c>_</c> are one.</summary>
    public static IEqualityComparer<string> Loose { get; } = EqualityComparer<string>.Create(
        (a, b) => string.Equals(Joined(a), Joined(b), StringComparison.OrdinalIgnoreCase),
        text => Joined(text)!.GetHashCode(StringComparison.OrdinalIgnoreCase));

    /// <summary>A sentence such as <c> Did you mean 'beta'?</c> to append to a cause, or nothing if no name is near.</summary>
    public static string Suggest(string name, IEnumerable<string> known) =>
        Nearest(name, known) is not { } nearest ? ""
        : HasLoneAccent(name) == HasLoneAccent(nearest) ? $" Did you mean '{nearest}'?"
        : $" Did you mean '{nearest}'? One of the two has an accent as a character of its own, though they may look alike.";

    /// <summary>The known name with the fewest edits from <paramref name="name"/>, if it is near enough to be a slip.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        if (name.Length > LongestCompared) return null;
        var allowed = Math.Max(1, (name.Length + 1) / 3);
        return known.Where(candidate => Math.Abs(candidate.Length - name.Length) <= allowed)
            .Select(candidate => (candidate, edits: Edits(name.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .Where(pair => pair.edits <= allowed && pair.edits < Math.Max(name.Length, pair.candidate.Length))
            .OrderBy(pair => pair.edits).ThenBy(pair => pair.candidate, StringComparer.Ordinal)
            .Select(pair => pair.candidate).FirstOrDefault();
    }

    private static string? Joined(string? text) => text?.Replace(' ', '_').Replace('\u00A0', '_').Replace('-', '_');

    // The two forms cannot be made one: without ICU, which the tool does not load, string.Normalize changes nothing.
    private static bool HasLoneAccent(string text) => text.AsSpan().ContainsAnyInRange('\u0300', '\u036F');

    // Insertions, deletions, substitutions and swaps of neighbours.
    private static int Edits(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
