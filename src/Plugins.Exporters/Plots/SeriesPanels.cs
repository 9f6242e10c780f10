using PoissonPlatform.Charts;

namespace PoissonPlatform.Plugins.Exporters.Plots;

/// <summary>Plots of recorded names: against time with their spread, and against each other.</summary>
internal sealed class SeriesPanels(ImmutableArray<double> time, long replications, IReadOnlyList<SamplePath> paths)
{
    public Panel OverTime(Track track) => new(track.Name, new Axis("time"), new Axis(track.Name),
        [.. Spread(track), .. Lines(new Track("", time, []) { Deterministic = time }, track, _ => time)]);

    public Panel PhasePlane(Track x, Track y) => new($"{y.Name} against {x.Name}", new Axis(x.Name), new Axis(y.Name),
    [
        .. Lines(x, y, path => path.GetValueOrDefault(x.Name, [])),
        new Points([new(x.Mean[0], y.Mean[0])]) { Label = "start", Colour = RunChart.Neutral },
    ]);

    private IEnumerable<Mark> Lines(Track x, Track y, Func<SamplePath, ImmutableArray<double>> sampled)
    {
        foreach (var path in replications > 1 ? paths : [])
        {
            yield return new Line(sampled(path), path.GetValueOrDefault(y.Name, []))
            {
                Label = Figure.Count(paths.Count, "path"),
                Colour = RunChart.Sampled,
                Faint = true,
            };
        }

        yield return new Line(x.Mean, y.Mean) { Label = replications > 1 ? "mean" : "path", Colour = RunChart.Stochastic };
        if (x.Deterministic.IsEmpty || y.Deterministic.IsEmpty) yield break;
        yield return new Line(x.Deterministic, y.Deterministic)
        {
            Label = "deterministic",
            Colour = RunChart.Deterministic,
            Dashed = true,
        };
    }

    private IEnumerable<Mark> Spread(Track track)
    {
        if (track.Sd.All(sd => sd == 0)) yield break;
        var bands = track.Bands;
        if (bands.Length < 2)
        {
            ImmutableArray<double> Offset(int sign) => [.. track.Mean.Zip(track.Sd, (mean, sd) => mean + sign * sd)];
            yield return new Ribbon(time, Offset(-1), Offset(1)) { Label = "mean ± sd", Colour = RunChart.Stochastic };
            yield break;
        }

        yield return Between(bands[0], bands[^1]) with { Faint = true };
        if (bands.Length >= 4) yield return Between(bands[bands.Length / 2 - 1], bands[^(bands.Length / 2)]);
    }

    private Ribbon Between(Band low, Band high) =>
        new(time, low.Values, high.Values) { Label = Figure.Percent(high.Level - low.Level), Colour = RunChart.Stochastic };
}
