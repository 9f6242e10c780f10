using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>
/// Fits the curve again to data simulated at the estimate. Chance inside a population carries over from one time to the next,
/// so resampled residuals would give intervals far too narrow. The data therefore come from the stochastic model, and
/// observation noise makes up only whatever scatter that leaves unexplained.
/// </summary>
internal sealed class Bootstrap
{
    private const int MostPilots = 60;
    private const int MostTries = 100;
    private const double Tolerance = 1e-3;
    private const double ClearMovement = 20;
    private readonly CurveFit fit;
    private readonly Observer? stochastic;
    private readonly int[][] series;
    private readonly double widening;

    // Every descent begins at the estimate, so its first curves are shared.
    private readonly ConcurrentDictionary<string, double[]?> nearby = [];
    private int diedOut;

    /// <summary>With no stochastic model, the data are the curve and noise.</summary>
    public Bootstrap(CurveFit fit, Observer? stochastic, int count, StudyContext context)
    {
        (this.fit, this.stochastic) = (fit, stochastic);
        series = [.. fit.Laws.Select((_, s) => fit.Observer.Evidence.Of(s))];
        var pilots = stochastic is null ? []
            : Run(count, Math.Min(count / 2, MostPilots), new double[series.Length], context.Part(0, 0.15));
        var explained = pilots.Select(pilot => Scatters(pilot.Data, fit.CurveAt(pilot.Point)!)).ToList();
        var seen = Scatters(fit.Observed, fit.Curve);
        double[] rest =
            [.. seen.Select((own, s) => Math.Max(0, own - explained.Select(each => each[s]).DefaultIfEmpty().Average()))];

        bool IsGiven(int s) => fit.Laws[s] is { Kind: Scatter.Normal, IsKnown: true };
        double Freedom(int s) => series[s].Length * (double)fit.Freedom / fit.Observed.Length;
        diedOut = 0;
        Replicas = Run(0, count, [.. rest.Select((sum, s) => IsGiven(s) ? 1 : sum / Freedom(s))], context.Part(0.15, 1));

        // Noise that was estimated from few residuals calls for Student's t, with Satterthwaite's degrees of freedom.
        var estimated = rest.Select((sum, s) => IsGiven(s) || sum == 0 ? 0 : sum / seen[s]).Average();
        widening = StudentT.InvCDF(0, 1, Math.Min(fit.Freedom / (estimated * estimated), 1e4), 0.975) / Normal.InvCDF(
            0, 1, 0.975);
    }

    /// <summary>The simulated data sets that could be fitted, with their estimates in the unit cube.</summary>
    public List<(double[] Data, double[] Point)> Replicas { get; }

    /// <summary>The replications that were drawn again because they died out.</summary>
    public int DiedOut => diedOut;

    /// <summary>The percentile interval of one unknown, moved to undo the estimator's bias.</summary>
    public Interval IntervalOf(int axis)
    {
        var (estimate, all) = (fit.Best.Point[axis], Replicas.Select(replica => replica.Point[axis]).ToArray());
        var median = all.Median();
        double End(double level) =>
            Math.Clamp(2 * estimate - median + widening * (all.QuantileCustom(level, QuantileDefinition.R6) - median), 0, 1);
        var factor = fit.Observer.Factors[axis];
        return new(factor.At(Math.Min(End(0.025), estimate)), factor.At(Math.Max(End(0.975), estimate)));
    }

    private static double Movement(int[] places, double[] values) => places.Max(i => values[i]) - places.Min(i => values[i]);

    // Pearson's sum for each series. A mean below one half would let a single count swamp it.
    private double[] Scatters(double[] data, double[] curve) =>
        [.. series.Select((places, s) =>
            places.Sum(i => Math.Pow(data[i] - curve[i], 2) / fit.Laws[s].Variance(Math.Max(curve[i], 0.5))))];

    private List<(double[] Data, double[] Point)> Run(int first, int count, double[] scales, StudyContext context)
    {
        var done = 0;
        var replicas = Threads.Map(count, fit.Observer.Settings, i =>
        {
            var random = fit.Observer.NewRandom(StudyRandom.Purpose.Bootstrap, first + i);
            var data = Simulate(first + i)?.Select((value, d) => (value, s: fit.Observer.Evidence.Data[d].Series))
                .Select(datum => fit.Laws[datum.s].Blur(datum.value, scales[datum.s], random)).ToArray();
            var descent = data is null ? null : fit.Descend(data, fit.Best.Point, Tolerance, CurveAt);
            context.Reached(Interlocked.Increment(ref done) / (double)count);
            return (Data: data, descent?.Point);
        });
        return [.. replicas.Where(replica => replica.Point is not null).Select(replica => (replica.Data!, replica.Point!))];
    }

    private double[]? CurveAt(double[] point) => point.Zip(fit.Best.Point).Count(pair => pair.First != pair.Second) is var moved
        && (moved == 0 || (moved == 1 && point.Zip(fit.Best.Point).All(pair => Math.Abs(pair.First - pair.Second) <= 2e-5)))
            ? nearby.GetOrAdd(string.Join(' ', point.Select(BitConverter.DoubleToInt64Bits)), _ => fit.CurveAt(point))
            : fit.CurveAt(point);

    // An outbreak is fitted because it took off, so a replication that makes under a tenth of its movement is no likeness of it.
    private double[]? Simulate(int number)
    {
        if (stochastic is null) return fit.Curve;
        try
        {
            var values = fit.Observer.Values(fit.Best.Point)
                .Zip(stochastic.Factors, (value, f) => f.Whole ? Math.Round(value) : value);
            var clock = stochastic.ClockAt([.. values]);
            for (var attempt = 0; attempt < MostTries; attempt++)
            {
                var path = stochastic.Trace(clock, (long)number * MostTries + attempt);
                if (!Array.Exists(series, own =>
                    Movement(own, fit.Curve) is > ClearMovement and var whole && Movement(own, path) < whole / 10))
                    return path;
                Interlocked.Increment(ref diedOut);
            }

            return null;
        }
        catch (Exception failure) when (Observer.IsModelFailure(failure))
        {
            return null;
        }
    }
}
