using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Planning;

/// <summary>Compares lists of numbers bit for bit, as keys to what was worked out from them.</summary>
internal sealed class SameBits : IEqualityComparer<double[]>
{
    public bool Equals(double[]? x, double[]? y) => Bytes(x).SequenceEqual(Bytes(y));

    public int GetHashCode(double[] obj)
    {
        var hash = new HashCode();
        hash.AddBytes(Bytes(obj));
        return hash.ToHashCode();
    }

    private static Span<byte> Bytes(double[]? values) => MemoryMarshal.AsBytes(values.AsSpan());
}
