namespace PoissonPlatform.Studies.Papers;

/// <summary>Exact values that need no master equation.</summary>
internal static class Theory
{
    /// <summary>
    /// The mean final size of an epidemic with Erlang infectious times. The size does not depend on the order in which cases do
    /// their infecting (Ludwig 1975), so they take turns, and each phase infects one more or ends.
    /// </summary>
    public static double MeanFinalSize(int susceptible, int infectious, double risk, double stay, int phases = 1)
    {
        var (infected, mean) = (new double[susceptible + 1], 0.0);
        infected[0] = 1;
        for (var done = 0; done <= susceptible + infectious; done++)
        {
            if (done - infectious is >= 0 and var size) (mean, infected[size]) = (mean + size * infected[size], 0);
            for (var phase = 0; phase < phases; phase++)
            {
                for (var k = Math.Max(done - infectious, 0); k < susceptible; k++)
                {
                    var pressure = risk * (susceptible - k);
                    var onward = infected[k] * pressure / (pressure + phases / stay);
                    (infected[k], infected[k + 1]) = (infected[k] - onward, infected[k + 1] + onward);
                }
            }
        }

        return mean;
    }

    /// <summary>The root of Kermack and McKendrick's final-size equation.</summary>
    public static double DeterministicFinalSize(double susceptible, double infectious, double risk, double stay) =>
        infectious == 0 ? 0 : MathNet.Numerics.RootFinding.Bisection.FindRoot(
            size => susceptible * (1 - Math.Exp(-risk * stay * (size + infectious))) - size, 0, susceptible, 1e-10);

    /// <summary>
    /// The mean of growth from 1 at the rate x / tau to time 10 in steps of 0.02, with tau uniform on 1 to 3 and held.
    /// </summary>
    public static double MeanGrowth(double hold) => Math.Pow(
        MathNet.Numerics.Integrate.GaussLegendre(tau => Math.Pow(1 + 0.02 / tau, Math.Round(hold / 0.02)) / 2, 1, 3, 64),
        10 / hold);
}
