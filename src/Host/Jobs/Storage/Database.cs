using Microsoft.Data.Sqlite;

namespace PoissonPlatform.Host.Jobs.Storage;

/// <summary>One connection to SQLite, which threads take in turn. Its failures are <see cref="StoreException"/>.</summary>
internal sealed class Database(string path) : IDisposable
{
    private readonly SqliteConnection connection = new(
        new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
    private readonly Lock gate = new();
    private bool isDisposed;

    /// <summary>
    /// Runs statements as one transaction, and gives the rows that they changed. Values stand as $1, $2 and so on.
    /// </summary>
    public int Change(string sql, params object?[] values) => Use(sql, values, command =>
    {
        using var transaction = command.Transaction = connection.BeginTransaction();
        var changed = command.ExecuteNonQuery();
        transaction.Commit();
        return changed;
    });

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] values) => Use(sql, values, command =>
    {
        using var reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read()) rows.Add(read(reader));
        return rows;
    });

    /// <summary>Runs a pragma, which may not stand in a transaction, and gives its first value.</summary>
    public object? Pragma(string text) =>
        Query($"PRAGMA {text}", row => row.FieldCount > 0 ? row.GetValue(0) : null).FirstOrDefault();

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            connection.Dispose();
        }
    }

    private T Use<T>(string sql, object?[] values, Func<SqliteCommand, T> run)
    {
        lock (gate)
        {
            if (isDisposed) throw new StoreException("The host is shutting down.", isFull: false);
            try
            {
                connection.Open();
                using var command = connection.CreateCommand();
                command.CommandText = sql;
                for (var i = 0; i < values.Length; i++) command.Parameters.AddWithValue($"${i + 1}", values[i] ?? DBNull.Value);
                return run(command);
            }
            catch (SqliteException fault)
            {
                var isFull = fault.SqliteErrorCode == SQLitePCL.raw.SQLITE_FULL;
                throw new StoreException(
                    isFull ? "The disk is full, or the job store has reached the host's setting StoreMegabytes."
                        : $"The job store failed. {fault.Message}",
                    isFull);
            }
        }
    }
}

/// <summary>The job store could not be read or written. It is as it was before the attempt.</summary>
internal sealed class StoreException(string cause, bool isFull) : IOException(cause)
{
    public bool IsFull => isFull;
}
