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
        var order = asked.Read(lease);
        var simulation = asked.Prepare(order);
        PrecisionRunOf(asked, simulation);
        return (asked with { Seed = simulation.Settings.Seed }, order.Model.Name);
    }

    public override byte[] Run(object request, PluginLease lease, IJobContext context)
    {
        var asked = (RunRequest)request;
        var run = Traces.Within("plan", () => Open(asked, lease, context));
        var result = Traces.Within("simulate", () => PrecisionRunOf(asked, run.Simulation) is { } open
            ? open.Run(new() { Cancellation = context.Cancellation, Progress = context }) with { Provenance = run.Order.Origin }
            : run.Finish(runner, context));
        context.Report(1);
        if (asked.Deterministic != false && DeterministicTwin.Suits(run.Simulation))
            result = Traces.Within("deterministic",
                () => DeterministicTwin.Beside(result, run.Order.Model, lease.Plugins, context.Cancellation));
        return Envelope.Seal(new FinishedRun(result, run.Simulation.Shape));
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
            var asked = (RunRequest)request with { Replications = run.Result.Replications };
            using var rows = exporter.Begin(output, export);
            var again = asked.Prepare(asked.Read(pinned))
                .Run(new() { Cancellation = context.Cancellation, Progress = context, Sink = rows });
            if (!again.Outputs.Select(one => one.Mean).SequenceEqual(run.Result.Outputs.Select(one => one.Mean)))
                throw new RequestException(
                    StatusCodes.Status409Conflict, "This version of Poisson no longer gives that run's replications.");
            rows.Finish(run.Result);
        });
    }

    // Such a run has no fixed size to make checkpoints of. After a restart it begins again, and stops at the same point.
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

    private static ResumableRun Open(RunRequest request, PluginLease lease, IJobContext context)
    {
        var order = request.Read(lease);
        var simulation = request.Prepare(order);
        context.Charge();
        return context.Resume((RunCheckpoint saved) => new ResumableRun(order, simulation, saved)) ?? new(order, simulation);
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
