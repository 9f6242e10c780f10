using System.Text.Json;
using Microsoft.Data.Sqlite;
using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Jobs.Storage;

/// <summary>Jobs, their last two checkpoints and their results, in SQLite. A change is on disk when its method returns.</summary>
internal sealed class JobStore : IDisposable
{
    public const long FormatVersion = 1;
    private const string Columns = "id, kind, model, created, state, progress, seconds, ended, error";

    // What is large stands apart, so that a change of progress rewrites a small row.
    private const string Schema = """
        CREATE TABLE jobs (
            number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, kind TEXT NOT NULL, model TEXT NOT NULL,
            created INTEGER NOT NULL, state INTEGER NOT NULL DEFAULT 0, progress REAL NOT NULL DEFAULT 0,
            seconds REAL NOT NULL DEFAULT 0, ended INTEGER, error TEXT, pins INTEGER NOT NULL);
        CREATE INDEX jobs_by_end ON jobs (ended);
        CREATE TABLE pins (number INTEGER PRIMARY KEY, list TEXT NOT NULL UNIQUE);
        CREATE TABLE requests (id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE, body BLOB NOT NULL);
        CREATE TABLE results (id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE, body BLOB NOT NULL);
        CREATE TABLE checkpoints (
            number INTEGER PRIMARY KEY, id TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE, body BLOB NOT NULL);
        CREATE INDEX checkpoints_by_job ON checkpoints (id);
        """;

    // With a write-ahead log, a reader on its own connection never waits for the disk to confirm a write.
    private readonly Database writer;
    private readonly Database reader;

    /// <exception cref="ModelException">The file is not a job store that this program can read.</exception>
    public JobStore(string path, long mostBytes)
    {
        (writer, reader) = (new(path), new(path));
        try
        {
            Prepare(mostBytes);
        }
        catch (IOException fault)
        {
            Dispose();
            throw new ModelException($"'{path}' cannot be opened. {fault.Message}");
        }
    }

    public void Add(JobRecord job, byte[] request, IEnumerable<Pin> pins) => writer.Change(
        """
        INSERT OR IGNORE INTO pins (list) VALUES ($5);
        INSERT INTO jobs (id, kind, model, created, pins) SELECT $1, $2, $3, $4, number FROM pins WHERE list = $5;
        INSERT INTO requests VALUES ($1, $6);
        """,
        job.Id, job.Kind, job.Model, job.Created.ToUnixTimeMilliseconds(), JsonSerializer.Serialize(pins), request);

    /// <summary>Keeps a checkpoint and the one before it, unless the job has ended meanwhile.</summary>
    public void Save(JobRecord job, byte[] checkpoint) => writer.Change(
        """
        DELETE FROM checkpoints WHERE id = $1 AND number < (SELECT max(number) FROM checkpoints WHERE id = $1);
        INSERT INTO checkpoints (id, body) SELECT id, $2 FROM jobs WHERE id = $1 AND ended IS NULL;
        UPDATE jobs SET progress = $3, seconds = $4 WHERE id = $1 AND ended IS NULL;
        """,
        job.Id, checkpoint, job.Progress, job.Seconds);

    public void End(JobRecord job, byte[]? result) => writer.Change(
        """
        DELETE FROM checkpoints WHERE id = $1;
        INSERT INTO results SELECT id, $2 FROM jobs WHERE id = $1 AND $2 IS NOT NULL;
        UPDATE jobs SET progress = $3, seconds = $4, state = $5, ended = $6, error = $7 WHERE id = $1;
        """,
        job.Id, result, job.Progress, job.Seconds, (int)job.State, job.Ended!.Value.ToUnixTimeMilliseconds(), job.Error);

    public bool Delete(string id) => writer.Change("DELETE FROM jobs WHERE id = $1", id) > 0;

    /// <summary>Deletes the jobs that ended before a time, gives their room back to the disk, and counts them.</summary>
    public int Expire(DateTimeOffset before)
    {
        const string Some = "DELETE FROM jobs WHERE number IN (SELECT number FROM jobs WHERE ended < $1 LIMIT 200)";
        var expired = 0;
        while (writer.Change(Some, before.ToUnixTimeMilliseconds()) is > 0 and var more) expired += more;
        writer.Change("DELETE FROM pins WHERE number NOT IN (SELECT pins FROM jobs)");
        writer.Pragma("incremental_vacuum");
        return expired;
    }

    public JobRecord? Find(string id) => reader.Query($"SELECT {Columns} FROM jobs WHERE id = $1", Record, id).FirstOrDefault();

    public List<JobRecord> Unfinished() =>
        reader.Query($"SELECT {Columns} FROM jobs WHERE ended IS NULL ORDER BY number", Record);

    /// <summary>Jobs with their numbers, the newest first, from below a number.</summary>
    public List<(long Number, JobRecord Job)> Page(long below, int count, JobState? state) => reader.Query(
        $"SELECT {Columns}, number FROM jobs WHERE number < $1 AND ($3 IS NULL OR state = $3) ORDER BY number DESC LIMIT $2",
        row => (row.GetInt64(9), Record(row)), below, count, (int?)state);

    public byte[]? Request(string id) => Bodies("SELECT body FROM requests WHERE id = $1", id).FirstOrDefault();

    public byte[]? Result(string id) => Bodies("SELECT body FROM results WHERE id = $1", id).FirstOrDefault();

    /// <summary>The newest first.</summary>
    public List<byte[]> Checkpoints(string id) => Bodies("SELECT body FROM checkpoints WHERE id = $1 ORDER BY number DESC", id);

    public List<Pin> Pins(string id) => PinsOf("SELECT list FROM pins JOIN jobs ON jobs.pins = pins.number WHERE id = $1", id);

    /// <summary>The versions that any job still in the store began with.</summary>
    public List<Pin> AllPins() => PinsOf("SELECT list FROM pins");

    public void Dispose()
    {
        reader.Dispose();
        writer.Dispose();
    }

    private static JobRecord Record(SqliteDataReader row) =>
        new(row.GetString(0), row.GetString(1), row.GetString(2), DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(3)))
        {
            State = (JobState)row.GetInt32(4),
            Progress = row.GetDouble(5),
            Seconds = row.GetDouble(6),
            Ended = row.IsDBNull(7) ? null : DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(7)),
            Error = row.IsDBNull(8) ? null : row.GetString(8),
        };

    private List<byte[]> Bodies(string sql, string id) => reader.Query(sql, row => row.GetFieldValue<byte[]>(0), id);

    private List<Pin> PinsOf(string sql, params object?[] values) =>
        [.. reader.Query(sql, row => JsonSerializer.Deserialize<Pin[]>(row.GetString(0))!, values).SelectMany(pins => pins)];

    private void Prepare(long mostBytes)
    {
        var version = (long)writer.Pragma("user_version")!;
        if (version > FormatVersion)
            throw new IOException(
                $"A newer Poisson wrote it, in format version {version}, and this one reads up to version {FormatVersion}.");
        if (version == 0) writer.Pragma("auto_vacuum = INCREMENTAL");
        string[] pragmas = ["journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON", $"journal_size_limit = {8 << 20}"];
        foreach (var pragma in pragmas) writer.Pragma(pragma);
        if (version == 0) writer.Change($"{Schema} PRAGMA user_version = {FormatVersion};");
        writer.Pragma($"max_page_count = {Math.Clamp(mostBytes / (long)writer.Pragma("page_size")!, 1, int.MaxValue)}");
    }
}
