using PoissonPlatform.Studies.Inference;

namespace PoissonPlatform.Studies.Precision;

/// <summary>Makes an interval from the means of consecutive stretches of one long run.</summary>
internal static class BatchMeans
{
    private const int MostBatches = 32, FewestBatches = 8;

    /// <summary>
    /// White's marginal standard error rule (MSER): how many stretches to drop so that the mean of the rest looks surest.
    /// It searches the first half only, so an answer of half means that the run never settled.
    /// </summary>
    public static int WarmUp(double[] stretches)
    {
        var (best, least, sum, squares) = (0, double.PositiveInfinity, 0.0, 0.0);
        for (var dropped = stretches.Length - 1; dropped >= 0; dropped--)
        {
            var (value, kept) = (stretches[dropped] - stretches[^1], (double)stretches.Length - dropped);
            (sum, squares) = (sum + value, squares + value * value);
            var error = (squares - sum * sum / kept) / (kept * kept);
            if (2 * dropped <= stretches.Length && error <= least) (best, least) = (dropped, error);
        }

        return best;
    }

    /// <summary>The estimate from as many batches as look independent, and whether even the fewest do.</summary>
    public static (Estimate Estimate, bool IsSound) Of(double[] stretches)
    {
        for (var count = MostBatches; ; count /= 2)
        {
            // Neighbouring batches are far less alike than neighbouring halves of batches, which is what is tested.
            var halves = Batches(stretches, 2 * count);
            var isSound = !(LagOne(halves) > 2 / Math.Sqrt(halves.Length));
            if (isSound || count == FewestBatches) return (Estimate.Of(Batches(stretches, count)), isSound);
        }
    }

    /// <summary>How many of some stretches, counted from the last, fill batches of equal size.</summary>
    public static int Usable(int stretches) => stretches - stretches % (2 * MostBatches);

    private static double[] Batches(double[] stretches, int count) =>
        [.. stretches.Chunk(stretches.Length / count).Select(batch => batch.Average())];

    private static double LagOne(double[] means)
    {
        var mean = means.Average();
        return means.Zip(means.Skip(1), (a, b) => (a - mean) * (b - mean)).Sum() / means.Sum(a => (a - mean) * (a - mean));
    }
}
