namespace PoissonPlatform.Plugins.Importers.Pos;

/// <summary>The data files that a model names, each read once.</summary>
internal sealed class DataFiles(Func<string, ModelFile>? open)
{
    private readonly Dictionary<(string Path, int LeastColumns), Sheet> sheets = [];
    private readonly List<string> warnings = [];

    public IEnumerable<string> Warnings => warnings.Distinct();

    /// <summary>The columns that hold any number.</summary>
    public static List<int> NumberColumns(Sheet sheet) =>
        [.. Enumerable.Range(0, sheet.Width).Where(column => sheet.Rows.Any(row => row[column].IsNumber))];

    public Sheet Open(string path, Place place, int leastColumns)
    {
        if (sheets.TryGetValue((path, leastColumns), out var sheet)) return sheet;
        sheet = sheets[(path, leastColumns)] = Sheet.Read(Fetch(path, place), leastColumns);
        if (sheet.Doubt is { } doubt) Warn(doubt.Cause, doubt.Place);
        return sheet;
    }

    public void Warn(string cause, Place? place) => warnings.Add($"{place}: {cause}");

    /// <summary>The rows that have a value in a column. The user is told of the others.</summary>
    public List<ImmutableArray<Cell>> RowsWith(Sheet sheet, int column)
    {
        var gaps = sheet.Rows.Select(row => row[column]).Where(cell => cell.IsMissing).ToList();
        if (gaps.Count == sheet.Rows.Length) throw new ModelException("This column holds no numbers.", gaps[0].Place);
        if (gaps.Count > 0) Warn($"A value is missing. Such rows are left out ({gaps.Count} in all).", gaps[0].Place);
        return [.. sheet.Rows.Where(row => !row[column].IsMissing)];
    }

    private ModelFile Fetch(string path, Place place)
    {
        if (open is null)
            throw new ModelException(
                $"\"{path}\" cannot be opened, because this model may read no file. Write its numbers in the model.", place);
        try
        {
            return open(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ModelException($"\"{path}\" cannot be opened. {failure.Message}", place);
        }
    }
}
