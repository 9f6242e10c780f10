namespace PoissonPlatform.Kernel.Integration;

/// <summary>The coefficients of Dormand and Prince's 5(4) pair: times C, stages A, weights B and errors E.</summary>
internal static class DormandPrinceTableau
{
    public const double C2 = 1.0 / 5, C3 = 3.0 / 10, C4 = 4.0 / 5, C5 = 8.0 / 9;
    public const double A21 = 1.0 / 5;
    public const double A31 = 3.0 / 40, A32 = 9.0 / 40;
    public const double A41 = 44.0 / 45, A42 = -56.0 / 15, A43 = 32.0 / 9;
    public const double A51 = 19372.0 / 6561, A52 = -25360.0 / 2187, A53 = 64448.0 / 6561, A54 = -212.0 / 729;
    public const double A61 = 9017.0 / 3168, A62 = -355.0 / 33, A63 = 46732.0 / 5247, A64 = 49.0 / 176, A65 = -5103.0 / 18656;
    public const double B1 = 35.0 / 384, B3 = 500.0 / 1113, B4 = 125.0 / 192, B5 = -2187.0 / 6784, B6 = 11.0 / 84;
    public const double E1 = 71.0 / 57600, E3 = -71.0 / 16695, E4 = 71.0 / 1920, E5 = -17253.0 / 339200;
    public const double E6 = 22.0 / 525, E7 = -1.0 / 40;

    // The highest term of the dense output. The weights add up to 0.
    public const double D3 = 87487479700.0 / 32700410799, D4 = -10690763975.0 / 1880347072, D5 = 701980252875.0 / 199316789632;
    public const double D6 = -1453857185.0 / 822651844, D7 = 69997945.0 / 29380423, D1 = -(D3 + D4 + D5 + D6 + D7);
}
