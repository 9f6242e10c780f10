namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>Reads the data of <c>empirical("stays.csv", column: "days", weight: "patients")</c>.</summary>
internal static class SheetObservations
{
    private static readonly string[] WeightHeadings =
        ["weight", "weights", "count", "counts", "frequency", "freq", "n", "number", "probability", "prob", "p", "share",
            "percent", "%"];

    public static ImmutableArray<Observation> Read(DataFiles files, CallSyntax call)
    {
        var path = (TextSyntax)call.Parts[0];
        var (column, weight) = Headings(call);
        var sheet = files.Open(path.Text, path.Place, leastColumns: weight is null ? 1 : 2);
        if (sheet is { Header.IsEmpty: true, Rows: [{ Length: > 2 } only] } && column is null && weight is null)
            return [.. only.Select(cell => new Observation(sheet.Number(cell)))];
        if (sheet.Rows[^1][0] is var last && last.Text.ToUpperInvariant() is "TOTAL" or "SUM" or "MEAN" or "AVERAGE")
            throw new ModelException("This row sums up the others, so it is no observation. Remove it.", last.Place);

        int? weights = weight is null ? null : sheet.Column(weight.Text, weight.Place);
        (var values, weights) = column is null ? Infer(sheet, weights, path) : (sheet.Column(column.Text, column.Place), weights);
        return [.. files.RowsWith(sheet, values).Select(row =>
            new Observation(sheet.Number(row[values]), weights is { } each ? Weight(sheet, row[each]) : 1))];
    }

    private static (TextSyntax? Column, TextSyntax? Weight) Headings(CallSyntax call)
    {
        var given = new Dictionary<string, TextSyntax>();
        foreach (var (argument, name) in call.Parts.Zip(call.Names).Skip(1))
        {
            if (argument is not TextSyntax heading || name is not ("column" or "weight") || !given.TryAdd(name, heading))
                throw new ModelException(
                    "A file may be followed only by column: \"HEADING\" and weight: \"HEADING\".", argument.Place);
        }

        return (given.GetValueOrDefault("column"), given.GetValueOrDefault("weight"));
    }

    // Two columns might be a patient's number and a stay, so a heading must say which holds weights.
    private static (int Values, int? Weights) Infer(Sheet sheet, int? weights, TextSyntax path)
    {
        bool Weighs(int column) => WeightHeadings.Contains(sheet.Header[column].Text, StringComparer.OrdinalIgnoreCase);

        return DataFiles.NumberColumns(sheet).FindAll(column => column != weights) switch
        {
            [] when sheet.Width == 1 && weights is null => (0, null),
            [var only] when only == 0 || sheet.Header.IsEmpty || !Weighs(only) => (only, weights),
            [0, var second] when sheet.Header is [{ Text: "" }, ..] => (second, weights),
            [var first, var second] when weights is null
                && (sheet.Header.IsEmpty || (Weighs(second) && !Numbered(sheet, first))) =>
                (first, second),
            _ => throw new ModelException(
                $"It is not clear which column of \"{path.Text}\" holds the observations. "
                + $"Write empirical(\"{path.Text}\", column: \"HEADING\"), and add weight: \"HEADING\" if another counts them.",
                path.Place),
        };
    }

    // Beside an id, even "weight" or "count" is what was observed.
    private static bool Numbered(Sheet sheet, int column) =>
        sheet.Header[column].Text.ToUpperInvariant() is "ID" or "NO" or "ROW";

    private static double Weight(Sheet sheet, Cell cell) =>
        sheet.Number(cell) is >= 0 and var weight ? weight : throw new ModelException("A weight cannot be negative.", cell.Place);
}
