using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>Particle MCMC on the stochastic model, from a first guess to the result.</summary>
internal static class ParticleFit
{
    private const int Iterations = 3000;
    private const int FirstParticles = 100;
    private const int ManyParticles = 2000;
    private const int Repeats = 20;
    private const double FirstStride = 0.02;

    public static FitResult Run(Inquiry inquiry)
    {
        var (options, context) = (inquiry.Options, inquiry.Context);
        var observer = inquiry.Observer(inquiry.Settings, inquiry.Factors);
        if (!observer.IsRandom) throw new ModelException(
            "Nothing in this model is random, so particles would all be alike. Fit --by least-squares.");
        var posterior = new Posterior(observer);
        var chains = Begin(inquiry, posterior);
        chains.WarmUp(options.Particles is null, context.Part(0, 0.3));

        Mixing[] mixing;
        var most = options.Iterations ?? Iterations;
        do
        {
            var steps = Math.Min(Math.Max(100, chains.Steps / 5), most - chains.Steps);
            chains.Advance(steps, context.Part(0.3, 1).Part(chains.Steps / (double)most, (chains.Steps + steps) / (double)most));
            mixing = [.. posterior.Factors.Select((_, axis) => Mixing.Of(chains.Along(axis)))];
        }
        while (chains.Steps < most && !mixing.All(own => own.IsEnough(options.Draws)));

        return Conclude(posterior, chains, mixing, mixing.All(own => own.IsEnough(options.Draws)));
    }

    // The likelier of the deterministic fit and the model's own values; failing both, any point that can give the data.
    private static Chains Begin(Inquiry inquiry, Posterior posterior)
    {
        var (observer, size) = (posterior.Observer, posterior.Factors.Length);
        var curve = TryCurve(inquiry);
        Func<int, ObservationLaw>? lawOf = curve is null ? null : curve.Estimated;
        List<double[]> guesses = [posterior.PointOf(inquiry.Guess, lawOf)];
        if (curve is not null) guesses.Insert(0, posterior.PointOf(curve.Observer.Values(curve.Best.Point), lawOf));

        var particles = inquiry.Options.Particles ?? FirstParticles;
        var random = observer.NewRandom(StudyRandom.Purpose.Filter, 1000);
        var filter = new ParticleFilter(observer, Math.Max(particles, ManyParticles));
        (double[] Point, double Likelihood) Best(IEnumerable<double[]> points) =>
            points.Select(point => (point, posterior.LogLikelihood(point, filter, random))).MaxBy(tried => tried.Item2);
        var best = Best(guesses);
        if (double.IsNegativeInfinity(best.Likelihood)) best = Best(random.LatinHypercube(20, size));
        if (double.IsNegativeInfinity(best.Likelihood))
        {
            filter.LogLikelihood(posterior.ClockAt(guesses[0]), posterior.LawsAt(guesses[0]), random);
            if (filter.Lost is { } lost) throw inquiry.Evidence.Impossible(
                lost, "no particle could give it, at any values that were tried");
            best.Point = guesses[0];
        }

        // The curve's curvature gives the first proposal its shape, and the added diagonal caps its size.
        var precision = Matrix<double>.Build.DenseIdentity(size) / (FirstStride * FirstStride);
        if (curve is { Best.Cost: > 0, Freedom: > 0 })
        {
            var known = curve.Best.Curvature / (curve.Best.Cost / curve.Freedom);
            var capped = known / Math.Max(1, known.Diagonal().Maximum() / 1e10);
            precision.SetSubMatrix(0, 0, capped + precision.SubMatrix(0, known.RowCount, 0, known.RowCount));
        }

        var covariance = precision.Inverse();
        return new(posterior, best.Point, (covariance + covariance.Transpose()) / 2, particles);
    }

    private static CurveFit? TryCurve(Inquiry inquiry)
    {
        try
        {
            return new(LeastSquaresFit.Deterministic(inquiry), inquiry.Guess, LeastSquaresFit.Iterations);
        }
        catch (Exception failure) when (Observer.IsModelFailure(failure))
        {
            return null;
        }
    }

    private static FitResult Conclude(Posterior posterior, Chains chains, Mixing[] mixing, bool converged)
    {
        var (observer, median) = (posterior.Observer, chains.Median());
        var (laws, clock) = (posterior.LawsAt(median), posterior.ClockAt(median));
        var random = observer.NewRandom(StudyRandom.Purpose.Prediction);
        var forecasts = observer.Evidence.Data.Select(_ => new Forecast(double.NaN, 0, null)).ToArray();
        var last = new ParticleFilter(observer, Math.Max(chains.Particles, ManyParticles))
        {
            Foresee = (i, values) => forecasts[i] = new(values.Mean(), values.Variance(),
                LeastSquaresFit.Central(values.Select(value => laws[observer.Evidence.Data[i].Series].Blur(value, 1, random)))),
        };
        last.LogLikelihood(clock, laws, random);

        var repeats = chains.Repeat(median, 2000, Repeats);
        var relative = new Sample([.. repeats.Select(each => Math.Exp(each - repeats.Max()))]);
        var noise = repeats.All(double.IsFinite) ? repeats.StandardDeviation() : double.PositiveInfinity;
        List<string> warnings = [.. observer.Warnings, .. clock.Incidents.Warnings()];
        if (posterior.Failures > 0) warnings.Add(
            $"The model failed at {Say.Count(posterior.Failures, "point")}, which counted as impossible.");
        if (noise > 2)
        {
            warnings.Add(
                $"The log likelihood is noisy (sd {Say.Number(noise, 2)}), so the chains stick. The filter is thinnest at time "
                + $"{Say.Number(last.Lost?.Time ?? last.Thinnest.Time)}. Raise --particles, or allow more noise with --noise "
                + "negative-binomial.");
        }

        return new(Estimator.Particles, observer.Method, converged)
        {
            Parameters = [.. posterior.Factors.Select((factor, axis) =>
            {
                ImmutableArray<ImmutableArray<double>> draws =
                    [.. chains.Along(axis).Select(path => path.Select(factor.At).ToImmutableArray())];
                var central = LeastSquaresFit.Central(draws.SelectMany(path => path));
                return new FittedParameter(
                    factor.Name, factor.At(median[axis]), central, factor.Range!.Value) { Mixing = mixing[axis], Draws = draws };
            })],
            LogLikelihood = repeats.Max() + Math.Log(relative.Mean),
            Chains = new(
                Chains.Count, chains.Steps, chains.Acceptance, chains.Particles, noise, relative.StandardError / relative.Mean,
                last.Thinnest.Particles / Math.Max(chains.Particles, ManyParticles), last.Thinnest.Time),
            Series = FittedSeries.All(observer.Evidence, laws, forecasts, observer.Factors.Length),
            Warnings = [.. warnings],
        };
    }
}
