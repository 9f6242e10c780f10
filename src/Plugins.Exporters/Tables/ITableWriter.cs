namespace PoissonPlatform.Plugins.Exporters.Tables;

/// <summary>What a column holds.</summary>
internal enum ColumnKind
{
    Text,
    Whole,
    Real,
    RealOrMissing,
}

/// <summary>One column of a table.</summary>
internal sealed record Column(string Name, ColumnKind Kind = ColumnKind.Real);

/// <summary>Starts a table with these columns.</summary>
internal delegate ITableWriter OpenTable(ImmutableArray<Column> columns);

/// <summary>Writes a table in some format, cell by cell from left to right.</summary>
internal interface ITableWriter : IDisposable
{
    void Text(string value);

    void Whole(long value);

    void Real(double? value);

    void EndRow();

    /// <summary>Ends the table, with an account of the run if the format has room for one, and flushes.</summary>
    void Finish(RunResult result);
}
