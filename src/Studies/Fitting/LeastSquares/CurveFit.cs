using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>Fits the deterministic model's curve to the data, by least squares of deviance residuals.</summary>
internal sealed class CurveFit
{
    private const int Starts = 3;
    private const int MostSizeRounds = 20;
    private readonly int iterations;

    public CurveFit(Observer observer, double[] guess, int iterations)
    {
        (Observer, this.iterations, Laws) = (observer, iterations, [.. observer.Evidence.Laws]);
        Observed = [.. observer.Evidence.Data.Select(datum => datum.Value)];
        Best = Search(observer.Shares(guess));
        Curve = CurveAt(Best.Point)!;
        for (var round = 0; UpdateSizes(); round++)
        {
            Best = Descend(Observed, Best.Point, 1e-8)!;
            Curve = CurveAt(Best.Point)!;
            if (round < MostSizeRounds) continue;
            Best = Best with { Converged = false };
            break;
        }
    }

    public Observer Observer { get; }

    public double[] Observed { get; }

    /// <summary>
    /// The laws that weight the residuals. A normal one that is not known has the spread 1, as in plain least squares.
    /// </summary>
    public ObservationLaw[] Laws { get; }

    public Descent Best { get; }

    /// <summary>The fitted value of each datum.</summary>
    public double[] Curve { get; }

    /// <summary>The data less the unknowns.</summary>
    public int Freedom => Observed.Length - Best.Point.Length;

    /// <summary>A series' law with its spread estimated, by maximum likelihood.</summary>
    public ObservationLaw Estimated(int series) => Laws[series] is { Kind: Scatter.Normal, IsKnown: false } law
        ? law with { Spread = Math.Sqrt(Observer.Evidence.Of(series).Average(i => Math.Pow(Observed[i] - Curve[i], 2))) }
        : Laws[series];

    /// <summary>Null where the model fails.</summary>
    public double[]? CurveAt(double[] point)
    {
        try
        {
            return Observer.Trace(Observer.ClockAt(Observer.Values(point)));
        }
        catch (Exception failure) when (Observer.IsModelFailure(failure))
        {
            return null;
        }
    }

    public Descent? Descend(double[] data, double[] start, double tolerance, Func<double[], double[]?>? curveAt = null) =>
        new Marquardt(point => Residuals(data, (curveAt ?? CurveAt)(point)), tolerance, iterations).From(start);

    private double[]? Residuals(double[] data, double[]? curve) =>
        curve?.Select((mean, i) => Laws[Observer.Evidence.Data[i].Series].Residual(data[i], mean)).ToArray();

    // A sum of squares may have several hollows, so the model's own values compete with the best of a Latin hypercube.
    private Descent Search(double[] own)
    {
        var screen = Observer.NewRandom(StudyRandom.Purpose.Design).LatinHypercube(10 + 20 * own.Length, own.Length);
        var costs = Threads.Map(screen.Length, Observer.Settings, i =>
            Residuals(Observed, CurveAt(screen[i]))?.Sum(r => r * r) ?? double.NaN);
        double[][] starts = [own,
            .. screen.Zip(costs).Where(p => double.IsFinite(p.Second)).OrderBy(p => p.Second).Take(Starts).Select(p => p.First)];
        var ends = Threads.Map(starts.Length, Observer.Settings, i => Descend(Observed, starts[i], 1e-8)).OfType<Descent>()
            .ToList();
        if (ends.Count > 0) return ends.First(end => end.Cost <= ends.Min(other => other.Cost) * (1 + 1e-7));

        var curve = Observer.Trace(Observer.ClockAt(Observer.Values(own)));
        throw Observer.Evidence.Impossible(
            Observer.Evidence.Data[Math.Max(0, Array.FindIndex(curve, mean => !double.IsFinite(mean)))],
                "the model's value there is not a finite number");
    }

    // Each unknown size takes its most likely value about the present curve. It says whether any moved.
    private bool UpdateSizes()
    {
        var moved = false;
        foreach (var (series, law) in Laws.Index()
            .Where(pair => pair.Item is { Kind: Scatter.NegativeBinomial, IsKnown: false }).ToList())
        {
            var own = Observer.Evidence.Of(series);
            double Cost(double logSize) =>
                -own.Sum(i =>
                    (law with { Spread = Math.Exp(logSize) })
                        .LogDensity(Observed[i], Math.Max(Curve[i], ObservationLaw.LeastMean)));
            var (low, high) = (Math.Log(ObservationLaw.Sizes.Low), Math.Log(ObservationLaw.Sizes.High));
            while (high - low > 1e-5)
            {
                var third = (high - low) / 3;
                (low, high) = Cost(low + third) < Cost(high - third) ? (low, high - third) : (low + third, high);
            }

            moved |= Math.Abs(low - Math.Log(law.Spread)) > 1e-3;
            Laws[series] = law with { Spread = Math.Exp(low) };
        }

        return moved;
    }
}
