using MathNet.Numerics.Statistics;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>
/// Whether chains agree, and what they are worth, from their halves (Gelman et al., Bayesian Data Analysis, 3rd ed., 11.4-5).
/// </summary>
/// <param name="RHat">The spread of all the draws over that within a half. It falls to 1 as they mix.</param>
/// <param name="EffectiveDraws">The independent draws that would give as good a mean.</param>
public sealed record Mixing(double RHat, double EffectiveDraws)
{
    internal static Mixing Of(double[][] chains)
    {
        var length = chains[0].Length / 2;
        double[][] halves = [.. chains.SelectMany(chain => new[] { chain[..length], chain[^length..] })];
        var within = length < 2 ? 0 : halves.Average(half => half.Variance());
        if (!(within > 0)) return new(double.PositiveInfinity, 0);
        var pooled = within * (length - 1) / length + halves.Select(half => half.Mean()).Variance();

        double Correlation(int lag) =>
            1 - halves.Average(half => half.Skip(lag).Zip(half, (a, b) => (a - b) * (a - b)).Average()) / (2 * pooled);
        var sum = 0.0;
        for (var lag = 0; lag + 1 < length && Correlation(lag) + Correlation(lag + 1) is > 0 and var pair; lag += 2) sum += pair;
        return new(Math.Sqrt(pooled / within), halves.Length * length / Math.Max(2 * sum - 1, 1));
    }

    internal bool IsEnough(int draws) => RHat < 1.05 && EffectiveDraws >= draws;
}
