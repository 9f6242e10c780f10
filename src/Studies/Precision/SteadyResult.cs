using System.Text.Json.Serialization;
using PoissonPlatform.Charts;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Precision;

/// <summary>The long-run mean of one name.</summary>
/// <param name="Name">The name.</param>
/// <param name="Mean">Its time average after the warm-up.</param>
/// <param name="Ci95">The 95% interval, from batch means.</param>
/// <param name="Batches">How many batches that took.</param>
/// <param name="Settled">Whether the run outlasts its warm-up and its batches look independent, so that the interval
/// holds.</param>
/// <param name="Stretches">Its mean over each of many equal stretches of the whole run.</param>
public sealed record LongRunMean(
    string Name, double Mean, Interval Ci95, long Batches, bool Settled, [property: JsonIgnore] ImmutableArray<double> Stretches)
        : INamed;

/// <summary>Long-run means from one long run.</summary>
/// <param name="Start">When it began.</param>
/// <param name="Until">When it ended.</param>
/// <param name="WarmUp">The time that was dropped.</param>
/// <param name="Outputs">The means.</param>
public sealed record SteadyResult(double Start, double Until, double WarmUp, ImmutableArray<LongRunMean> Outputs) : StudyResult
{
    private const int MostPanels = 4, StretchesToAPoint = 8;

    internal static SteadyResult Of(ImmutableArray<string> names, RunResult run, double? warmUpShare)
    {
        var time = run.Series!.Time;
        double[] Stretches(Track running) => [.. Enumerable.Range(1, time.Length - 1).Select(i =>
            (running.Mean[i] * (time[i] - time[0]) - running.Mean[i - 1] * (time[i - 1] - time[0])) / (time[i] - time[i - 1]))];

        // Differences of running averages carry rounding, which must not look like a trend in a constant.
        double[] Flattened(double[] all) => all.Max() - all.Min() < 1e-9 * Math.Abs(all[0]) ? [.. all.Select(_ => all[0])] : all;
        var stretches = run.Series.Tracks.Select(track => Flattened(Stretches(track))).ToList();
        var count = time.Length - 1;
        var own = stretches.ConvertAll(all =>
            warmUpShare is { } share ? (int)Math.Ceiling(share * count) : BatchMeans.WarmUp(all));
        bool Outlasts(int dropped) => warmUpShare is not null || dropped < 0.49 * count;
        var dropped = count - BatchMeans.Usable(count - own.Where(Outlasts).DefaultIfEmpty(count / 2).Max());

        ImmutableArray<LongRunMean> means = [.. names.Select((name, i) =>
        {
            var (estimate, isSound) = BatchMeans.Of(stretches[i][dropped..]);
            return new LongRunMean(
                name, estimate.Mean, estimate.Ci95, estimate.Count, isSound && Outlasts(own[i]), [.. stretches[i]]);
        })];
        var unsettled = means.Where(mean => !mean.Settled).Select(mean => mean.Name).ToList();
        return new(time[0], time[^1], time[dropped] - time[0], means)
        {
            Warnings = unsettled.Count == 0 ? []
                : [$"The run is too short for {Say.List(unsettled)}, or there is no steady state: "
                    + "do not trust the interval. Raise --until."],
        };
    }

    private protected override IEnumerable<string> Answer()
    {
        if (Outputs is [var first, ..])
        {
            yield return $"In the long run the mean of {first.Name} is {Say.Number(first.Mean)} (95% "
                + $"interval {Say.Range(first.Ci95)})"
                + (first.Settled ? "." : ", but it has not settled.");
        }

        yield return $"One run went to time {Say.Number(Until, 9)}. A warm-up of {Say.Number(WarmUp)} "
            + "was dropped, and the rest cut into batches.";
    }

    private protected override IEnumerable<ReportTable> Tables() =>
    [
        ReportTable.Of(
            "", Outputs, ("time average of", o => o.Name), ("mean", o => Say.Number(o.Mean, 5)),
            ("95% interval", o => Say.Range(o.Ci95)),
            ("batches", o => Say.Count(o.Batches)), ("settled", o => o.Settled ? "yes" : "no")),
    ];

    private protected override Chart Plot() => new($"{Model}: one long run", [.. Outputs.Take(MostPanels).Select(Panel)]);

    private Panel Panel(LongRunMean mean)
    {
        var points = mean.Stretches.Chunk(StretchesToAPoint).Select(some => some.Average()).ToImmutableArray();
        ImmutableArray<double> kept = [Start + WarmUp, Until];
        return new(mean.Name, new("t"), new(mean.Name),
        [
            new Line([.. points.Select((_, i) => Start + (i + 0.5) * (Until - Start) / points.Length)], points) { Faint = true },
            new Ribbon(kept, [mean.Ci95.Low, mean.Ci95.Low], [mean.Ci95.High, mean.Ci95.High]) { Colour = 1 },
            new Line(kept, [mean.Mean, mean.Mean]) { Label = "long-run mean", Colour = 1 },
            new ReferenceLine(Start + WarmUp, Vertical: true) { Label = "end of the warm-up", Colour = 2 },
        ]);
    }
}
