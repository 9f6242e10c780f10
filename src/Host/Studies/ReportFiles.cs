using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Studies;

namespace PoissonPlatform.Host.Studies;

/// <summary>The files of one study. All are checked and opened before it, and none appears until all are written.</summary>
internal sealed class ReportFiles : IDisposable
{
    private readonly List<(PendingFile File, Action<Report, Stream> Write)> files = [];

    public ReportFiles(IEnumerable<string> paths, IEnumerable<string> read, PluginLease lease, CancellationToken stopping)
    {
        var inputs = read.Select(PendingFile.FinalPath).ToHashSet();
        foreach (var path in paths)
        {
            try
            {
                var write = WriterOf(path, lease);
                var target = PendingFile.FinalPath(path);
                if (inputs.Contains(target)) throw new IOException("the study reads that file, so it is not overwritten.");
                if (files.Exists(other => other.File.Target == target)) throw new IOException("that file is named twice.");
                files.Add((new PendingFile(path, stopping), write));
            }
            catch (IOException fault)
            {
                Dispose();
                throw new ModelException($"--out {path}: {fault.Message}");
            }
        }
    }

    public void Write(Report report)
    {
        foreach (var (file, write) in files)
        {
            write(report, file.Stream);
            file.Close();
        }

        files.ForEach(one => one.File.Commit());
    }

    public void Dispose() => files.ForEach(one => one.File.Dispose());

    private static Action<Report, Stream> WriterOf(string path, PluginLease lease)
    {
        var formats = ReportFormat.All(lease);
        var endings = Say.List(formats.SelectMany(format => format.Endings).Distinct(), "or");
        return formats.Find(format =>
            format.Endings.Any(ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)))?.Write
            ?? throw new IOException($"a study writes files that end in {endings}.");
    }
}
