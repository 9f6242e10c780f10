using System.Diagnostics;
using PoissonPlatform.Host.Checkpoints;
using PoissonPlatform.Host.Jobs.Runs;
using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Host.Runs;
using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Http.Workbench;

/// <summary>A run in growing ranges, with its statistics so far. It ends on the digits of <c>run</c>.</summary>
internal sealed class Preview : IReplicationSink
{
    private const int SamplePaths = 16, UsualTracks = 8, MostIntervals = 250, FastestGrowth = 32, MostPathValues = 1 << 18;
    private const double FirstFrameSeconds = 0.08, LongestFrameSeconds = 0.4, LongRangeSeconds = 2;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<double[]> paths = [];
    private readonly RunOrder order;
    private readonly Simulation simulation;
    private readonly IJobContext context;
    private readonly bool wantsTwin;

    public Preview(RunRequest request, PluginLease lease, IJobContext context)
    {
        (order, this.context) = (request.Read(lease), context);
        simulation = WithGrid(request, order).Prepare(order);
        wantsTwin = request.Deterministic != false && DeterministicTwin.Suits(simulation);
    }

    private double Seconds => clock.Elapsed.TotalSeconds;

    public IEnumerable<PreviewFrame> Frames()
    {
        var total = simulation.Settings.Replications!.Value;
        var control = new RunControl { Cancellation = context.Cancellation, Progress = context };
        var tally = simulation.RunRange(0, Math.Min(SamplePaths, total), control with { Sink = this });
        var size = SamplePaths * Math.Clamp(4 * FirstFrameSeconds / Seconds, 1, FastestGrowth);
        var twin = Twin(simulation.Finish(tally) with { Replications = total });
        for (var due = FirstFrameSeconds; total - tally.Count is > 0 and var left;)
        {
            // Drawing a frame just before the last would only delay the last.
            var (isLast, pause) = (left <= 2 * size, Math.Clamp(Seconds, FirstFrameSeconds, LongestFrameSeconds));
            if (Seconds >= (isLast ? due + LongestFrameSeconds : due))
            {
                yield return Frame(tally, twin);
                due = Seconds + pause / 2;
            }

            context.Reach(() => tally.Count, isWhole: false);
            var began = Seconds;
            tally.Merge(simulation.RunRange(tally.Count, isLast ? left : (long)size, control));

            // Each range has a fixed cost in its bands, so a slow one is no reason to make the next one shorter.
            var took = Seconds - began;
            var isShort = took < Math.Clamp(Seconds / 2, LongestFrameSeconds, LongRangeSeconds);
            size *= Math.Clamp(pause / took, isShort ? 2 : 1, FastestGrowth);
        }

        yield return Frame(tally, twin);
    }

    public void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
    {
        if ((paths.Count + 1L) * path.Length <= MostPathValues) paths.Add(path.ToArray());
    }

    /// <summary>The default is a round spacing and the first few states. An endless run has no grid.</summary>
    private static RunRequest WithGrid(RunRequest request, RunOrder order)
    {
        if (request.Every is null && Span(request, order) is > 0 and < double.PositiveInfinity and var span)
        {
            var decade = Math.Floor(Math.Log10(span / MostIntervals));
            double[] spacings = [1, 2, 5, 10];
            var round = spacings.Select(digit => decade < 0 ? digit / Math.Pow(10, -decade) : digit * Math.Pow(10, decade));
            request = request with { Every = round.First(every => span / every <= MostIntervals + 1) };
        }

        if (request.Every is null) return request with { Record = null };
        var model = order.Model;
        List<Declaration> states = [.. model.States, .. model.Stages, .. model.Queues];
        var first = states.Count > UsualTracks ? states.Take(UsualTracks).Select(state => state.Name).ToArray() : null;
        return request with { Bands = request.Bands ?? true, Record = request.Record ?? first };
    }

    private static double Span(RunRequest request, RunOrder order)
    {
        var time = order.Model.Time;
        var end = request.Until ?? (time.End as Number)?.Value
            ?? (request with { Record = null, Bands = null }).Prepare(order).Settings.Until;
        return (end ?? double.PositiveInfinity) - (time.Start is Number { Value: var start } ? start : 0);
    }

    private RunResult? Twin(RunResult pilot) =>
        wantsTwin ? DeterministicTwin.Beside(pilot, order.Model, order.Lease.Plugins, context.Cancellation) : null;

    private PreviewFrame Frame(Tally tally, RunResult? twin) => PreviewFrame.Of(simulation.Finish(tally), twin, paths, Seconds);
}
