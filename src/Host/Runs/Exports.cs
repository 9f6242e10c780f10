using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Runs;

/// <summary>The files of one run. All are checked and opened before it, and none appears until all are written.</summary>
internal sealed class Exports : IReplicationSink, IDisposable
{
    /// <summary>The exporter whose summary is the object of <c>--json</c>.</summary>
    public const string Json = "json";

    private readonly List<PendingFile> files = [];
    private readonly List<Running> running = [];

    /// <summary>Opens the destinations, or throws <see cref="ModelException"/>.</summary>
    public Exports(IEnumerable<Destination> destinations, RunShape shape, PluginLease lease, CancellationToken stopping)
    {
        try
        {
            foreach (var destination in destinations) Begin(destination, shape, lease, stopping);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>What the run must feed, or null if no file holds single replications.</summary>
    public IReplicationSink? Sink => running.Exists(one => one.TakesReplications) ? this : null;

    public bool HoldSeries => running.Exists(one => one.Content is ExportContent.Series or ExportContent.Paths);

    /// <summary>Writes a finished result to a stream, which stays open.</summary>
    public static void Write(IExporter exporter, ExportRequest request, RunResult result, Stream output)
    {
        using var export = exporter.Begin(output, request);
        export.Finish(result);
    }

    public void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
    {
        foreach (var one in running)
        {
            try
            {
                if (one.TakesReplications) one.Export.Add(replication, outputs, path);
            }
            catch (IOException fault)
            {
                throw one.Failure(fault);
            }
        }
    }

    public void Finish(RunResult result)
    {
        foreach (var one in running.ToArray())
        {
            try
            {
                one.Export.Finish(result);
                running[running.IndexOf(one)] = one with { IsDisposed = true };
                one.Export.Dispose();
                one.File.Close();
            }
            catch (IOException fault)
            {
                throw one.Failure(fault);
            }
        }

        files.ForEach(file => file.Commit());
    }

    public void Dispose()
    {
        foreach (var one in running.Where(one => !one.IsDisposed))
        {
            try
            {
                one.Export.Dispose();
            }
            catch (Exception)
            {
                // The run has already failed with the cause that the user needs, and the drafts must still go.
            }
        }

        files.ForEach(file => file.Dispose());
    }

    private void Begin(Destination destination, RunShape shape, PluginLease lease, CancellationToken stopping)
    {
        var (exporter, content) = destination.Choose(lease, hasGrid: shape.Grid.Length > 0);
        try
        {
            var file = new PendingFile(destination.Path, stopping);
            files.Add(file);
            if (files.Count(other => other.Target == file.Target) > 1) throw destination.Mistake("that file is named twice.");
            running.Add(new(destination, content, file, exporter.Begin(file.Stream, new(content, shape))));
        }
        catch (IOException fault)
        {
            throw destination.Mistake(fault.Message);
        }
    }

    private sealed record Running(Destination Destination, ExportContent Content, PendingFile File, IExport Export)
    {
        public bool IsDisposed { get; init; }

        public bool TakesReplications => Content is ExportContent.Replications or ExportContent.Paths;

        public IOException Failure(IOException cause) =>
            new($"'{Destination.Path}' could not be written: {cause.Message}", cause);
    }
}
