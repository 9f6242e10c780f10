using Parquet;
using Parquet.Schema;
using PoissonPlatform.Plugins.Exporters.Tables;

namespace PoissonPlatform.Plugins.Exporters.Parquet;

/// <summary>One column of the row group that is being gathered.</summary>
internal abstract class ColumnBuffer(DataField field)
{
    public DataField Field { get; } = field;

    public static ColumnBuffer For(Column column) => column.Kind switch
    {
        ColumnKind.Text =>
            new ColumnBuffer<string>(column.Name, (group, field, values) => group.WriteAsync(field, values.ToArray())),
        ColumnKind.Whole => new ColumnBuffer<long>(column.Name, (group, field, values) => group.WriteAsync(field, values)),
        ColumnKind.Real => new ColumnBuffer<double>(column.Name, (group, field, values) => group.WriteAsync(field, values)),
        _ => new ColumnBuffer<double?>(column.Name, (group, field, values) => group.WriteAsync(field, values)),
    };

    public abstract Task Write(ParquetRowGroupWriter group, int rows);
}

/// <summary>A column of one type. It grows to the length of a group, and is then reused.</summary>
internal sealed class ColumnBuffer<T>(string name, Func<ParquetRowGroupWriter, DataField, ReadOnlyMemory<T>, Task> write)
    : ColumnBuffer(new DataField<T>(name))
{
    private T[] values = new T[4];

    public void Set(int row, T value)
    {
        if (row == values.Length) Array.Resize(ref values, 2 * row);
        values[row] = value;
    }

    public override Task Write(ParquetRowGroupWriter group, int rows) => write(group, Field, values.AsMemory(0, rows));
}
