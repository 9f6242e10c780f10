using PoissonPlatform.Charts;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Studies.Inference;

namespace PoissonPlatform.Studies.Bias;

/// <summary>One name's mean path against its deterministic path.</summary>
/// <param name="Name">The name.</param>
/// <param name="Mean">The mean at each time.</param>
/// <param name="HalfWidth">Half the width of its 95% interval.</param>
/// <param name="Deterministic">The deterministic path.</param>
/// <param name="BiasedFrom">The first time at which they differ beyond chance, if there is one.</param>
public sealed record PathBias(
    string Name, ImmutableArray<double> Mean, ImmutableArray<double> HalfWidth, ImmutableArray<double> Deterministic,
    double? BiasedFrom)
    : INamed;

/// <summary>The test along time.</summary>
/// <param name="Time">The grid.</param>
/// <param name="Tracks">One for each recorded name.</param>
public sealed record BiasSeries(ImmutableArray<double> Time, ImmutableArray<PathBias> Tracks)
{
    internal static BiasSeries Of(RunResult stochastic, RunResult deterministic, BiasOptions options, double level)
    {
        var (series, n) = (stochastic.Series!, stochastic.Replications);
        var each = level / (series.Time.Length * series.Tracks.Length);
        var width = new Estimate(0, 1, n, 0).HalfWidth;
        PathBias Test(Track track)
        {
            var path = deterministic.Series![track.Name].Mean;
            bool IsBiased(int i)
            {
                // A series keeps no extremes. The rare values of a skewed count lie about twice its variance over its mean away.
                var (mean, sd) = (track.Mean[i], track.Sd[i]);
                var reach = sd == 0
                    ? 0
                    : Math.Max(Math.Min(2 * sd * sd / Math.Abs(mean), sd * Math.Sqrt(n)), Math.Min(1, sd * Math.Sqrt(n)));
                return new Estimate(mean, sd, n, reach).PValue(path[i], BiasStudy.Slack(path[i], mean, options)) <= each;
            }

            var first = series.Time.Where((_, i) => IsBiased(i)).Cast<double?>().FirstOrDefault();
            return new(track.Name, track.Mean, [.. track.Sd.Select(sd => width * sd)], path, first);
        }

        return new(series.Time, [.. series.Tracks.Select(Test)]);
    }

    internal Panel Plot(PathBias track) => new(
        track.BiasedFrom is { } from ? $"{track.Name}: biased from t = {Say.Number(from)}"
            : $"{track.Name}: no bias found", new("t"),
        new(track.Name),
        [
            new Ribbon(Time, [.. track.Mean.Zip(track.HalfWidth, (m, h) => m - h)],
                [.. track.Mean.Zip(track.HalfWidth, (m, h) => m + h)]),
            new Line(Time, track.Mean) { Label = "stochastic mean" },
            new Line(Time, track.Deterministic) { Label = "deterministic", Colour = 1, Dashed = true },
        ]);
}
