namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Matches a sheet's row or column labels to the members of an axis.</summary>
internal static class Labels
{
    /// <summary>The first comparison, from the loosest, that tells all the members apart.</summary>
    public static IEqualityComparer<string> Comparer(IReadOnlyCollection<string> members) =>
        new[] { Spelling.Loose, StringComparer.OrdinalIgnoreCase }
            .FirstOrDefault(comparer => members.Distinct(comparer).Count() == members.Count, StringComparer.Ordinal);

    /// <summary>
    /// The position of each member among the labels, or null if no label is a member, so that only order can tell.
    /// If some are and some are not, one is likely misspelt.
    /// </summary>
    public static int[]? Match(IReadOnlyList<string> members, IReadOnlyList<Cell> labels)
    {
        var positions = labels.Index().ToLookup(label => label.Item.Text, label => label.Index, Comparer(members));
        if (!members.Any(positions.Contains)) return null;
        return [.. members.Select(member => positions[member].ToList() switch
        {
            [var position] => position,
            [] => throw new ModelException(
                $"The labels here do not include '{member}'.{Spelling.Suggest(member, labels.Select(label => label.Text))}",
                labels[0].Place),
            var several => throw new ModelException($"The label '{member}' is given twice.", labels[several[1]].Place),
        })];
    }
}
