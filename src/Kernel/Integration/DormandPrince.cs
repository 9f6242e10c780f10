using static PoissonPlatform.Kernel.Integration.DormandPrinceTableau;

namespace PoissonPlatform.Kernel.Integration;

/// <summary>The explicit 5(4) pair of Dormand and Prince (1980), with Shampine's dense output of fourth order.</summary>
internal sealed class DormandPrince(IOdeSystem system, int size, Tolerance tolerance)
{
    private readonly double[] k2 = new double[size], k3 = new double[size], k4 = new double[size];
    private readonly double[] k5 = new double[size], k6 = new double[size], k7 = new double[size];
    private readonly double[] inner = new double[size], next = new double[size];

    /// <summary>The component with the largest error in the last try.</summary>
    public int Worst { get; private set; }

    /// <summary>
    /// Tries a step, and returns its error as a share of the tolerance: NaN if it met a value that is not finite.
    /// </summary>
    public double Try(double t, double end, double[] y, double[] k1)
    {
        var (h, z) = (end - t, inner);
        for (var i = 0; i < z.Length; i++) z[i] = y[i] + h * (A21 * k1[i]);
        system.Derive(t + C2 * h, z, k2);
        for (var i = 0; i < z.Length; i++) z[i] = y[i] + h * (A31 * k1[i] + A32 * k2[i]);
        system.Derive(t + C3 * h, z, k3);
        for (var i = 0; i < z.Length; i++) z[i] = y[i] + h * (A41 * k1[i] + A42 * k2[i] + A43 * k3[i]);
        system.Derive(t + C4 * h, z, k4);
        for (var i = 0; i < z.Length; i++) z[i] = y[i] + h * (A51 * k1[i] + A52 * k2[i] + A53 * k3[i] + A54 * k4[i]);
        system.Derive(t + C5 * h, z, k5);
        for (var i = 0; i < z.Length; i++)
            z[i] = y[i] + h * (A61 * k1[i] + A62 * k2[i] + A63 * k3[i] + A64 * k4[i] + A65 * k5[i]);
        system.Derive(end, z, k6);

        // Written around k1, whose weight makes the weights sum to 1, so that a constant slope is followed exactly.
        for (var i = 0; i < z.Length; i++)
        {
            var k = k1[i];
            next[i] = y[i] + h * (k + (B3 * (k3[i] - k) + B4 * (k4[i] - k) + B5 * (k5[i] - k) + B6 * (k6[i] - k)));
        }

        system.Derive(end, next, k7);
        return Error(h, y, k1);
    }

    /// <summary>Writes the last try's path.</summary>
    public void Trace(double[] y, double[] k1, Arc arc)
    {
        var h = arc.End - arc.Start;
        for (var i = 0; i < y.Length; i++)
        {
            var k = k1[i];
            var bow = h * k - (next[i] - y[i]);
            var twist = h * (k - k7[i]) - 2 * bow;
            var top = h * (D3 * (k3[i] - k) + D4 * (k4[i] - k) + D5 * (k5[i] - k) + D6 * (k6[i] - k) + D7 * (k7[i] - k));
            arc.Paths[i] = new(y[i], h * k, twist - bow + top, -twist - 2 * top, top);
            arc.Last[i] = next[i];
        }
    }

    /// <summary>Gives the slope at the end of the step that was last tried.</summary>
    public void Accept(double[] slope) => k7.CopyTo(slope.AsSpan());

    /// <summary>The fastest rate of the system, from the last two stages, which share a time (Hairer and Wanner, IV.2).</summary>
    public double FastestRate()
    {
        double slopes = 0, states = 0;
        for (var i = 0; i < next.Length; i++)
        {
            slopes = Math.Max(slopes, Math.Abs(k7[i] - k6[i]));
            states = Math.Max(states, Math.Abs(next[i] - inner[i]));
        }

        return states > 0 ? slopes / states : 0;
    }

    // The largest error, not the root mean square: idle components then cannot hide a wrong one.
    private double Error(double h, double[] y, double[] k1)
    {
        var largest = 0.0;
        for (var i = 0; i < y.Length; i++)
        {
            var k = k1[i];
            var error = E3 * (k3[i] - k) + E4 * (k4[i] - k) + E5 * (k5[i] - k) + E6 * (k6[i] - k) + E7 * (k7[i] - k);
            var share = Math.Abs(h * error) / tolerance.Of(Math.Max(Math.Abs(y[i]), Math.Abs(next[i])));
            if (share <= largest) continue;
            (largest, Worst) = (share, i);
            if (double.IsNaN(share)) break;
        }

        return largest;
    }
}
