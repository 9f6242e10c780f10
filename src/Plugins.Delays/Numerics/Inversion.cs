namespace PoissonPlatform.Plugins.Delays;

/// <summary>Quantiles of laws that have no formula for them.</summary>
internal static class Inversion
{
    /// <summary>The quantile of a law of whole numbers: strides out from the normal guess, then bisects.</summary>
    public static double OfCount<T>(T shape, double level, double least, double most) where T : struct, IShape
    {
        if (level <= 0 || least == most) return least;
        if (level >= 1) return most;
        bool Reaches(double k) => level < 0.999 ? shape.Cdf(k) >= level : shape.Survival(k) <= 1 - level;

        var high = Math.Clamp(Math.Round(shape.Mean + Math.Sqrt(shape.Variance) * Special.NormalQuantile(level)), least, most);
        var low = high - 1;
        for (double stride = 1; !Reaches(high); stride *= 2) (low, high) = (high, high + stride);
        for (double stride = 1; Reaches(low); stride *= 2) (low, high) = (low - stride, low);
        for (double middle; (middle = Math.Floor(low + (high - low) / 2)) > low && middle < high;)
            (low, high) = Reaches(middle) ? (low, middle) : (middle, high);
        return high;
    }

    /// <summary>The least x between two ends whose Cdf reaches the level. Bisecting the bits lands exactly on a jump.</summary>
    public static double Between(Law law, ReadOnlySpan<double> values, double level, double least, double most)
    {
        long low = Rank(BitConverter.DoubleToInt64Bits(least)) - 1, high = Rank(BitConverter.DoubleToInt64Bits(most));
        while (low + 1 < high)
        {
            var middle = (low & high) + ((low ^ high) >> 1);
            (low, high) = law.Cdf(values, BitConverter.Int64BitsToDouble(Rank(middle))) >= level ? (low, middle) : (middle, high);
        }

        return BitConverter.Int64BitsToDouble(Rank(high));
    }

    // Maps the bits of doubles to integers in the same order, and back.
    private static long Rank(long bits) => bits < 0 ? long.MinValue - bits : bits;
}
