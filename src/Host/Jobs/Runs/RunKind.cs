using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Host.Studies;
using PoissonPlatform.Host.Telemetry;
using PoissonPlatform.Studies.Precision;

namespace PoissonPlatform.Host.Jobs.Runs;

/// <summary>The job that does what <c>poisson run</c> does.</summary>
internal sealed class RunKind(IRangeRunner runner) : JobKind("run", "runs", "Run replications of a model.")
{
    public override Type RequestType => typeof(RunRequest);

    public override (object Request, string Model) Accept(object request, PluginLease lease)
    {
        var asked = (RunRequest)request;
        var (order, simulation) = Plan(asked, lease);
        PrecisionRunOf(asked, simulation);
        return (asked with { Seed = simulation.Settings.Seed }, order.Model.Name);
    }

    public override byte[] Run(object request, PluginLease lease, IJobContext context)
    {
        var asked = (RunRequest)request;
        var (order, simulation) = Traces.Within("plan", () => Plan(asked, lease));
        context.Charge();
        var driver = new RunDriver(order, simulation, runner) { Precision = PrecisionRunOf(asked, simulation) };
        var result = Traces.Within("simulate", () => driver.Run(context)) with { Provenance = order.Origin };
        context.Report(1);
        if (asked.Deterministic != false && DeterministicTwin.Suits(simulation))
            result = Traces.Within("deterministic",
                () => DeterministicTwin.Beside(result, order.Model, lease.Plugins, context.Cancellation));
        return Envelope.Seal(new FinishedRun(result, simulation.Shape));
    }

    public override Download Export(byte[] result, string? format, string? content, PluginLease lease)
    {
        var run = Envelope.Open<FinishedRun>(result);
        var exporter = Exporter(format ?? Exports.Json, lease);
        var export = new ExportRequest(Content(content, exporter, hasGrid: !run.Shape.Grid.IsEmpty), run.Shape);
        var (type, ending) = (exporter.MediaType, exporter.Extensions.FirstOrDefault() ?? "");
        if (export.Content is ExportContent.Summary or ExportContent.Series)
            return new Download.Stored(type, ending, output => Exports.Write(exporter, export, run.Result, output));

        // Single replications are not stored: the seed gives them again.
        return new Download.Replayed(type, ending, (output, request, pinned, context) =>
        {
            var (order, simulation) = Plan((RunRequest)request with { Replications = run.Result.Replications }, pinned);
            using var rows = exporter.Begin(output, export);
            var again = new RunDriver(order, simulation, new LocalRunner()) { Sink = rows }.Run(context);
            if (!again.Outputs.Select(one => one.Mean).SequenceEqual(run.Result.Outputs.Select(one => one.Mean)))
                throw new RequestException(
                    StatusCodes.Status409Conflict, "This version of Poisson no longer gives that run's replications.");
            rows.Finish(run.Result);
        });
    }

    private static PrecisionRun? PrecisionRunOf(RunRequest request, Kernel.Simulation simulation)
    {
        try
        {
            return PrecisionOption.Goals(request.Precision) is [_, ..] goals
                ? PrecisionOption.Until(goals, simulation, (long?)request.Replications)
                : null;
        }
        catch (ModelException mistake)
        {
            throw RequestException.At("precision", mistake.Message.Replace("--precision: ", "", StringComparison.Ordinal));
        }
    }

    private static (RunOrder Order, Kernel.Simulation Simulation) Plan(RunRequest request, PluginLease lease)
    {
        var order = request.Read(lease);
        return (order, request.Prepare(order));
    }

    private static IExporter Exporter(string format, PluginLease lease) =>
        lease.Plugins.Find<IExporter>(format)
        ?? lease.Preferred<IExporter>()
            .FirstOrDefault(one => one.Extensions.Contains($".{format.TrimStart('.').ToLowerInvariant()}"))
        ?? throw RequestException.At(
            "format", $"it must be one of {string.Join(", ", lease.Plugins.All<IExporter>().Select(one => one.Name))}.");

    private static ExportContent Content(string? word, IExporter exporter, bool hasGrid)
    {
        var possible = exporter.Contents.Where(one => hasGrid || one is ExportContent.Summary or ExportContent.Replications)
            .Order().ToList();
        var usual = possible.Contains(ExportContent.Series) && exporter.Name != Exports.Json
            ? ExportContent.Series : possible.FirstOrDefault();
        var content = word is null ? usual : (ExportContent)RequestJson.Choice(typeof(ExportContent), word, "content");
        if (possible.Contains(content)) return content;
        throw RequestException.At("content", exporter.Contents.Contains(content)
            ? "the run has no grid of times. Run it with every."
            : $"the exporter '{exporter.Name}' writes only {string.Join(" and ", exporter.Contents).ToLowerInvariant()}.");
    }
}

/// <summary>A run's result as it is stored, with the names and times that an exporter asks for.</summary>
internal sealed record FinishedRun(RunResult Result, RunShape Shape);
