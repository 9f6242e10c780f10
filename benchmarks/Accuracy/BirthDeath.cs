namespace PoissonPlatform.Benchmarks.Accuracy;

/// <summary>What theory says of models/birth_death.pos, from a start of <paramref name="Population"/>.</summary>
internal sealed record BirthDeath(double Population)
{
    public const double End = 5, Tolerance = 0.01;
    private const double Birth = 1, Death = 0.8, Growth = Birth - Death;

    public double Mean => Population * Math.Exp(Growth * End);

    /// <summary>The expected number of births and deaths.</summary>
    public double Events => (Birth + Death) * (Mean - Population) / Growth;

    /// <summary>The fewest exact replications whose mean is within the tolerance 19 times in 20.</summary>
    public long ExactReplications => (long)Replications(0);

    /// <summary>The number of slices, and of replications, that reach the same with the fewest steps in all.</summary>
    public (int Slices, long Replications) CheapestSlicing => Enumerable.Range(1, 2000)
        .Select(slices => (Slices: slices, Bias: 1 - Population * Math.Pow(1 + Growth * End / slices, slices) / Mean))
        .Where(choice => choice.Bias < Tolerance)
        .Select(choice => (choice.Slices, Replications: (long)Replications(choice.Bias)))
        .MinBy(choice => (double)choice.Slices * choice.Replications);

    // The relative variance is that of the exact process. Slices change it by a share of the order of the step.
    private double Replications(double bias) =>
        Math.Ceiling(Events * Mean / Population / (Mean * Mean) * Math.Pow(1.96 / (Tolerance - bias), 2));
}
