using System.Globalization;
using System.Numerics;

namespace PoissonPlatform;

/// <summary>Reduces huge angles by quarter turns in whole-number arithmetic (Payne and Hanek).</summary>
internal static class AngleReduction
{
    private const int Bits = 1200, KeptBits = 128;
    private const double PiLow = 1.2246467991473532e-16;

    /// <summary>2 / pi, times 2^<see cref="Bits"/>.</summary>
    private static readonly BigInteger TwoOverPi = BigInteger.Parse(
        "0A2F9836E4E441529FC2757D1F534DDC0DB6295993C439041FE5163ABDEBBC561B7246E3A424DD2E006492EEA09D1921CFE1D"
        + "EB1CB129A73EE88235F52EBB4484E99C7026B45F7E413991D639835339F49C845F8BBDF9283B1FF897FFDE05980FEF2F118B"
        + "5A0A6D1F6D367ECF27CB09B74F463F669E5FEA2D7527BAC7EBE5F17B3D0739F78A5292EA6BFB5FB11F8D5D0856033046FC7B",
        NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    /// <summary>The sine of a finite x plus some quarter turns.</summary>
    public static double Sine(double x, int quarters)
    {
        var exponent = Math.ILogB(x) - Real.MantissaBits;
        var turns = (long)Math.ScaleB(x, -exponent) * TwoOverPi >> (Bits - KeptBits - exponent);
        var whole = (turns + (BigInteger.One << (KeptBits - 1))) >> KeptBits;
        var rest = (Int128)(turns - (whole << KeptBits));
        var high = (double)(rest >> 1);
        var low = (double)((rest >> 1) - (Int128)high);
        var angle = Math.FusedMultiplyAdd(high, Math.PI, low * Math.PI + high * PiLow);
        return Elementary<Real>.Sine(Math.ScaleB(angle, -KeptBits), quarters + (int)(whole & 3)).Value;
    }
}
