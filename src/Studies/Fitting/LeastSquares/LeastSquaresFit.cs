using MathNet.Numerics.Statistics;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>Least squares on the deterministic model, from the search to the result.</summary>
internal static class LeastSquaresFit
{
    public const int Iterations = 200;
    private const int FewestReplicas = 40;

    /// <summary>
    /// The observer of the deterministic model. Slopes by differences need a tighter tolerance than a plain run.
    /// </summary>
    public static Observer Deterministic(Inquiry inquiry) => inquiry.Observer(
        inquiry.Settings with { Method = Method.Ode, RelativeTolerance = inquiry.Settings.RelativeTolerance ?? 1e-8 },
        [.. inquiry.Factors.Select(factor => factor with { Whole = false })]);

    public static FitResult Run(Inquiry inquiry)
    {
        var (evidence, options) = (inquiry.Evidence, inquiry.Options);
        var observer = Deterministic(inquiry);
        Refuse(inquiry, observer);
        var fit = new CurveFit(observer, inquiry.Guess, options.Iterations ?? Iterations);
        foreach (var (datum, mean) in evidence.Data.Zip(fit.Curve))
        {
            if (fit.Laws[datum.Series].Kind != Scatter.Normal && datum.Value > 0 && mean <= 0)
                throw evidence.Impossible(datum, $"the model expects {Say.Number(mean)} there, even at its best fit");
        }

        List<string> warnings = [.. observer.Warnings, .. Entangled(fit)];
        var wanted = options.Bootstrap > 0 && fit.Best.Converged;
        var stochastic = wanted ? Stochastic(inquiry, fit, warnings) : null;
        var bootstrap = wanted ? new Bootstrap(fit, stochastic, options.Bootstrap, inquiry.Context) : null;
        if (bootstrap is not null && options.Bootstrap - bootstrap.Replicas.Count is > 0 and var lost)
            warnings.Add($"{Say.Count(lost)} of the bootstrap's {Say.Count(options.Bootstrap)} data sets could not be simulated "
                + "or fitted.");
        if (bootstrap?.Replicas.Count < FewestReplicas) bootstrap = null;

        var values = observer.Values(fit.Best.Point);
        ObservationLaw[] laws = [.. fit.Laws.Select((_, s) => fit.Estimated(s))];
        var forecasts = fit.Curve.Select((mean, i) =>
            new Forecast(mean, 0, bootstrap is null ? null : Central(bootstrap.Replicas.Select(r => r.Data[i]))));
        return new(Estimator.LeastSquares, observer.Method, fit.Best.Converged)
        {
            Parameters = [.. observer.Factors.Select((factor, i) =>
                new FittedParameter(factor.Name, values[i], bootstrap?.IntervalOf(i), factor.Range!.Value)
            {
                Draws = bootstrap is null ? [] : [[.. bootstrap.Replicas.Select(replica => factor.At(replica.Point[i]))]],
            })],
            LogLikelihood = evidence.Data.Zip(fit.Curve, (datum, mean) => laws[datum.Series].LogDensity(datum.Value, mean)).Sum(),
            SumOfSquares = fit.Observed.Zip(fit.Curve, (value, mean) => (value - mean) * (value - mean)).Sum(),
            Bootstrap = bootstrap is null ? null : new(bootstrap.Replicas.Count, stochastic?.Method, bootstrap.DiedOut),
            Series = FittedSeries.All(evidence, laws, [.. forecasts], values.Length),
            Warnings = [.. warnings],
        };
    }

    public static Interval Central(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return new(SortedArrayStatistics.Quantile(sorted, 0.025), SortedArrayStatistics.Quantile(sorted, 0.975));
    }

    private static void Refuse(Inquiry inquiry, Observer observer)
    {
        if (observer.IsRandom)
        {
            throw new ModelException(
                "The deterministic model still draws a parameter, a start value or noise, so it has no one curve. "
                + "Fix those with --set, or fit --by particles.");
        }

        if (inquiry.Options.Estimate.FirstOrDefault(factor => factor.Whole) is { } whole)
            throw new ModelException(
                $"--estimate: least squares cannot keep '{whole.Name}' whole. Leave out :whole, or fit --by particles.");
        if (inquiry.Options.Bootstrap is > 0 and < FewestReplicas)
            throw new ModelException(
                $"--bootstrap: a 95% interval needs at least {FewestReplicas} data sets. Give 0 for no intervals.");
        if (inquiry.Evidence.Data.Length <= inquiry.Factors.Length)
        {
            throw new ModelException("Least squares needs more observations than unknowns, but there are "
                + $"{Say.Count(inquiry.Evidence.Data.Length)} for {Say.Count(inquiry.Factors.Length)}.");
        }
    }

    private static Observer? Stochastic(Inquiry inquiry, CurveFit fit, List<string> warnings)
    {
        try
        {
            double[] best =
                [.. inquiry.Factors.Zip(fit.Observer.Values(fit.Best.Point), (f, value) => f.Whole ? Math.Round(value) : value)];
            var observer = (inquiry with { Guess = best }).Observer(inquiry.Settings, inquiry.Factors);
            if (!observer.IsRandom) return null;
            observer.Trace(observer.ClockAt(best));
            warnings.AddRange(observer.Warnings);
            return observer;
        }
        catch (Exception failure) when (Observer.IsModelFailure(failure))
        {
            warnings.Add("The stochastic model fails at the estimate, so the intervals allow for observation noise only. "
                + $"{failure.Message}");
            return null;
        }
    }

    // The scaled curvature has a least eigenvalue near 0 where some mix of the unknowns leaves the curve as it is.
    private static IEnumerable<string> Entangled(CurveFit fit)
    {
        var (curvature, factors) = (fit.Best.Curvature, fit.Observer.Factors);
        if (factors.Where((_, i) => curvature[i, i] == 0).Select(factor => factor.Name).ToList() is [_, ..] idle)
            return [$"The fitted curve does not depend on {Say.List(idle, "or")}, so that estimate and its interval mean "
                + "nothing."];
        var parts = curvature.MapIndexed((i, j, value) => value / Math.Sqrt(curvature[i, i] * curvature[j, j])).Svd();
        var mixed = factors.Where((_, i) => Math.Abs(parts.U[i, factors.Length - 1]) > 0.1).Select(factor => factor.Name);
        return parts.S[factors.Length - 1] > 1e-7 ? []
            : [$"The data cannot tell {Say.List(mixed)} apart: other mixes fit as well, and their intervals are too narrow. Fix "
                + "one with --set."];
    }
}
