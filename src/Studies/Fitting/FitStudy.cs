using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>Estimates parameters from observations.</summary>
public sealed class FitStudy() : Study<FitOptions, FitResult>("fit", "Estimate parameters from observations in a CSV file.")
{
    private const int MostUnknowns = 100;
    private const double Reach = 1000;

    internal override ImmutableArray<string> Examples =>
    [
        "fit examples/fitting/eyam.pos --data examples/fitting/eyam-plague-1666.csv --estimate beta,gamma --out fit.svg",
        "fit model.pos --data cases.csv --observe cases=infection --estimate beta=0:5 --by particles --noise negative-binomial",
    ];

    internal override ImmutableArray<string> Settings { get; } = SettingKeys.Ensemble.RemoveRange(["replications", "until"]);

    private protected override FitResult Investigate(Model model, RunSettings settings, FitOptions options, StudyContext context)
    {
        Kernel.ModelChecker.Check(model, context.Plugins);
        if (options.Uneven && options.Period is not null) throw new ModelException("Give --period or --uneven, not both.");
        var estimator = options.By ?? (settings.Method is null or Method.Ode ? Estimator.LeastSquares : Estimator.Particles);
        var evidence = new Evidence(model, settings, options, estimator);
        ImmutableArray<Factor> factors =
            [.. Factor.Checked(options.Estimate, model, settings, "--estimate").Select(f => Bounded(f, model, settings))];
        if (factors.Length > MostUnknowns) throw new ModelException($"--estimate: the limit is {MostUnknowns} unknowns.");
        double[] guess =
            [.. factors.Select(f => f.ValueIn(model, settings) is { } own && own >= f.Low && own <= f.High ? own : f.At(0.5))];

        var inquiry = new Inquiry(model, settings, options, context, evidence, factors, guess);
        var result = estimator == Estimator.Particles ? ParticleFit.Run(inquiry) : LeastSquaresFit.Run(inquiry);
        var pressed = factors.Zip(result.Parameters).Where(pair => IsPressed(pair.First, pair.Second))
            .Select(pair => pair.First.Name).ToList();
        return result with
        {
            Reading = evidence.Reading,
            Warnings =
            [
                .. result.Converged ? [] : new[] { "The fit did not converge, so do not rely on its estimates." },
                .. evidence.Warnings, .. result.Warnings,
                .. pressed.Select(name => $"The estimate of {name} reaches a bound of its range, which then shapes the answer."),
            ],
        };
    }

    private static bool IsPressed(Factor factor, FittedParameter fitted) =>
        fitted.Estimate == factor.Low || fitted.Estimate == factor.High
        || (fitted.Ci95 is { } ends && Math.Min(factor.ShareOf(ends.Low), 1 - factor.ShareOf(ends.High))
            < 0.05 * (factor.ShareOf(ends.High) - factor.ShareOf(ends.Low)));

    private static Factor Bounded(Factor factor, Model model, RunSettings settings)
    {
        if (!factor.Levels.IsEmpty)
            throw new ModelException($"--estimate: give '{factor.Name}' alone or with LOW:HIGH. A first guess goes in --set.");
        if (factor.Range is not null) return factor;
        return factor.ValueIn(model, settings) is > 0 and < 1e300 and var own
            ? factor with { Range = new(factor.Whole ? Math.Ceiling(own / Reach) : own / Reach, own * Reach), Logarithmic = true }
            : throw new ModelException(
                $"--estimate: '{factor.Name}' is not one number above 0 in the model, so write {factor.Name}=LOW:HIGH.");
    }
}

/// <summary>All that a fit starts from. Every factor has a range, and the guess lies inside them.</summary>
internal sealed record Inquiry(
    Model Model, RunSettings Settings, FitOptions Options, StudyContext Context, Evidence Evidence,
        ImmutableArray<Factor> Factors, double[] Guess)
{
    public Observer Observer(RunSettings settings, ImmutableArray<Factor> factors) =>
        new(Model, settings, factors, Evidence, Context, Guess);
}
