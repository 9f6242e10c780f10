using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace PoissonPlatform.Benchmarks.Peers;

/// <summary>The sliced workloads as plain C# loops around Math.NET's Poisson sampler.</summary>
internal static class MathNetModels
{
    public static Timing Run(string workload, long replications)
    {
        // A seeded Random is the older and slower generator, so this one takes no seed.
        var (random, sum) = (new Random(), 0.0);
        Func<Random, double> replicate = workload == "siiir" ? Siiir : SirLarge;
        var seconds = Library.Seconds(() =>
        {
            for (long i = 0; i < replications; i++) sum += replicate(random);
        });
        return new(seconds, replications, sum / replications);
    }

    private static double Siiir(Random random)
    {
        const double Dt = 0.05, Leave = Dt * 3 / 4;
        var (s, i1, i2, i3) = (1000, 1, 0, 0);
        while (i1 + i2 + i3 > 0)
        {
            var infected = Take(random, s, Dt * 0.0003 * s * (i1 + i2 + i3));
            var (first, second) = (Take(random, i1, Leave * i1), Take(random, i2, Leave * i2));
            var recovered = Take(random, i3, Leave * i3);
            (s, i1, i2, i3) = (s - infected, i1 + infected - first, i2 + first - second, i3 + second - recovered);
        }

        return 1000 - s;
    }

    private static double SirLarge(Random random)
    {
        var (s, i) = (1_000_000, 100);
        for (var step = 0; step < 2000; step++)
        {
            var (infected, recovered) = (Take(random, s, 0.1 * 0.3e-6 * s * i), Take(random, i, 0.1 * 0.1 * i));
            (s, i) = (s - infected, i + infected - recovered);
        }

        return 1_000_000 - s;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Take(Random random, int stock, double mean) =>
        mean > 0 ? Math.Min(stock, Poisson.Sample(random, mean)) : 0;
}
