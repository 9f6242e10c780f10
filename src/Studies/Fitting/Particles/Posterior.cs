using PoissonPlatform.Kernel.Time;
using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>The unknowns of a stochastic fit as a unit cube, on which the prior is flat: the model's, then the noise's.</summary>
internal sealed class Posterior
{
    private readonly int[] unknownLaws;
    private int failures;

    public Posterior(Observer observer)
    {
        Observer = observer;
        var evidence = observer.Evidence;
        unknownLaws = [.. evidence.Laws.Index().Where(law => !law.Item.IsKnown).Select(law => law.Index)];
        Factors =
        [
            .. observer.Factors,
            .. from series in unknownLaws
               let law = evidence.Laws[series]
               let scale = evidence.Of(series).Max(i => Math.Abs(evidence.Data[i].Value)) is > 0 and var most ? most : 1
               select new Factor($"{law.SpreadName}({evidence.Measures[series].Name})")
               {
                   Range = law.Kind == Scatter.Normal ? new(scale / 1000, 2 * scale) : ObservationLaw.Sizes,
                   Logarithmic = true,
               },
        ];
    }

    public Observer Observer { get; }

    public ImmutableArray<Factor> Factors { get; }

    /// <summary>The points at which the model failed, and which so counted as impossible.</summary>
    public int Failures => failures;

    public Trajectory ClockAt(double[] point) => Observer.ClockAt(Observer.Values(point));

    public ObservationLaw[] LawsAt(double[] point)
    {
        ObservationLaw[] laws = [.. Observer.Evidence.Laws];
        var first = Observer.Factors.Length;
        foreach (var (i, series) in unknownLaws.Index())
            laws[series] = laws[series] with { Spread = Factors[first + i].At(point[first + i]) };
        return laws;
    }

    /// <summary>
    /// The point with these values of the model's unknowns. The noise starts wide, so that the first filters survive.
    /// </summary>
    public double[] PointOf(double[] values, Func<int, ObservationLaw>? lawOf) =>
    [
        .. Observer.Shares(values),
        .. unknownLaws.Select((series, i) =>
            lawOf is null ? 0.5 : Math.Clamp(Factors[values.Length + i].ShareOf(lawOf(series).Spread), 0.3, 0.7)),
    ];

    public double LogLikelihood(double[] point, ParticleFilter filter, StudyRandom random)
    {
        if (!Array.TrueForAll(point, share => share is >= 0 and <= 1)) return double.NegativeInfinity;
        try
        {
            return filter.LogLikelihood(ClockAt(point), LawsAt(point), random);
        }
        catch (Exception failure) when (Observer.IsModelFailure(failure))
        {
            Interlocked.Increment(ref failures);
            return double.NegativeInfinity;
        }
    }
}
