using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>The hardware that the figures belong to.</summary>
internal static class Machine
{
    public static bool HasAvx512 => Avx512F.IsSupported;

    public static string Description =>
        $"{Processor()}, {Environment.ProcessorCount} cores, {Vectors()}, {RuntimeInformation.FrameworkDescription}.";

    private static string Vectors() => HasAvx512 ? "AVX-512" : Avx2.IsSupported ? "AVX2" : "128-bit vectors";

    private static string Processor() =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : [])
        .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':')[1].Trim()
        ?? RuntimeInformation.ProcessArchitecture.ToString();
}
