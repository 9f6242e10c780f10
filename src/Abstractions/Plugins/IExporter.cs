namespace PoissonPlatform;

/// <summary>Writes results in a file format.</summary>
public interface IExporter : IPlugin
{
    /// <summary>The endings of its files, in lower case with the dot.</summary>
    ImmutableArray<string> Extensions { get; }

    /// <summary>The media type of its files.</summary>
    string MediaType { get; }

    /// <summary>What it can write.</summary>
    ImmutableArray<ExportContent> Contents { get; }

    /// <summary>Starts an export. The caller owns the stream, and discards it unless the export finishes.</summary>
    IExport Begin(Stream output, ExportRequest request);
}

/// <summary>One export in progress. It gets replications only if its content is made of them.</summary>
public interface IExport : IReplicationSink, IDisposable
{
    /// <summary>Writes what is left, and flushes.</summary>
    void Finish(RunResult result);
}

/// <summary>What to export.</summary>
/// <param name="Content">The part of the result.</param>
/// <param name="Shape">The names and times of the replications' values.</param>
public sealed record ExportRequest(ExportContent Content, RunShape Shape);

/// <summary>The parts of a result.</summary>
public enum ExportContent
{
    /// <summary>The statistics of each output. A format that nests holds the whole result.</summary>
    Summary,

    /// <summary>The statistics along the grid.</summary>
    Series,

    /// <summary>One row of outputs for each replication.</summary>
    Replications,

    /// <summary>One row of recorded values for each replication and time.</summary>
    Paths,
}
