namespace PoissonPlatform.Plugins.Samplers.Functions;

/// <summary>The two parts of Loader's form of the binomial and Poisson probabilities.</summary>
internal static class SaddlePoint
{
    /// <summary><see cref="StirlingError"/> from 1 to 15, from mpmath's loggamma.</summary>
    private static ReadOnlySpan<double> SmallErrors =>
    [
        0.08106146679532726, 0.0413406959554093, 0.02767792568499834, 0.020790672103765093, 0.016644691189821193,
        0.013876128823070748, 0.01189670994589177, 0.010411265261972096, 0.009255462182712733, 0.00833056343336287,
        0.007573675487951841, 0.00694284010720953, 0.006408994188004207, 0.0059513701127588475, 0.005554733551962801,
    ];

    /// <summary>log(n!) less Stirling's formula for it, for a whole n from 1.</summary>
    public static double StirlingError(double n)
    {
        if (n <= SmallErrors.Length) return SmallErrors[(int)n - 1];
        var z = 1 / (n * n);
        return (1.0 / 12 - z * (1.0 / 360 - z * (1.0 / 1260 - z * (1.0 / 1680 - z * (1.0 / 1188))))) / n;
    }

    /// <summary>
    /// k log(k / mean) + mean - k, given the excess k - mean, which is known better than the mean of the failures.
    /// </summary>
    public static double Deviance(double k, double excess)
    {
        var v = excess / (k + k - excess);
        if (Math.Abs(v) > 0.25) return -k * Logarithm.Negated(k / (k - excess)) - excess;

        // The logarithm is 2 atanh(v), whose first term cancels.
        double sum = excess * v, power = 2 * k * v, before;
        var odd = 1;
        do
        {
            before = sum;
            sum += (power *= v * v) / (odd += 2);
        }
        while (Math.Abs(sum - before) > 0);
        return sum;
    }
}
