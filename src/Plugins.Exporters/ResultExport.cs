namespace PoissonPlatform.Plugins.Exporters;

/// <summary>An export that needs only the finished result.</summary>
internal sealed class ResultExport(Action<RunResult> write) : IExport
{
    public void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
    {
    }

    public void Finish(RunResult result) => write(result);

    public void Dispose()
    {
    }
}
