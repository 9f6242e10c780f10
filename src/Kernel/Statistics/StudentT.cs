namespace PoissonPlatform.Kernel.Statistics;

/// <summary>Student's t distribution, as far as a 95% interval needs it.</summary>
internal static class StudentT
{
    private const double Z = 1.959963984540054;

    /// <summary>The point that |T| exceeds with probability 0.05.</summary>
    public static double Critical95(long freedom)
    {
        if (freedom > 500) return Expansion(freedom);
        var (low, high) = (Z, 13.0);
        for (var i = 0; i < 60; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = Within(middle, (int)freedom) < 0.95 ? (middle, high) : (low, middle);
        }

        return high;
    }

    // P(|T| < t), a finite series in the cosine of atan(t / sqrt(freedom)).
    private static double Within(double t, int freedom)
    {
        var cosSquared = freedom / (freedom + t * t);
        var odd = freedom % 2;
        var (sum, term) = (0.0, odd == 1 ? Math.Sqrt(cosSquared) : 1);
        for (var power = odd; power <= freedom - 2; power += 2)
        {
            sum += term;
            term *= cosSquared * (power + 1) / (power + 2);
        }

        sum *= t / Math.Sqrt(freedom + t * t);
        return odd == 1 ? 2 / Math.PI * (Math.Atan(t / Math.Sqrt(freedom)) + sum) : sum;
    }

    // Fisher's expansion about the normal quantile, to the fourth power of 1 / freedom.
    private static double Expansion(double freedom)
    {
        const double S = Z * Z;
        const double First = (S + 1) / 4;
        const double Second = ((5 * S + 16) * S + 3) / 96;
        const double Third = (((3 * S + 19) * S + 17) * S - 15) / 384;
        const double Fourth = ((((79 * S + 776) * S + 1482) * S - 1920) * S - 945) / 92160;
        return Z * (1 + (First + (Second + (Third + Fourth / freedom) / freedom) / freedom) / freedom);
    }
}
