namespace PoissonPlatform.Examples;

public sealed class MeansExporter : IExporter
{
    public string Name => "means";

    public string Description => "One line for each output, with its mean.";

    public ImmutableArray<string> Extensions => [".means"];

    public string MediaType => "text/plain";

    public ImmutableArray<ExportContent> Contents => [ExportContent.Summary];

    public IExport Begin(Stream output, ExportRequest request) => new Export(new StreamWriter(output, leaveOpen: true));

    private sealed class Export(StreamWriter text) : IExport
    {
        // A summary is not sent single replications.
        public void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
        {
        }

        public void Finish(RunResult result)
        {
            foreach (var output in result.Outputs) text.Write(FormattableString.Invariant($"{output.Name} = {output.Mean}\n"));
            text.Flush();
        }

        public void Dispose() => text.Dispose();
    }
}
