using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Statistics;

/// <summary>
/// A row of sums that are the same in any order. Products of 32-bit whole numbers are added as integers and all others in bins.
/// A term's value alone decides where it goes, and each kind takes memory only once it is used.
/// </summary>
internal sealed class Sums(int length)
{
    private Int128[]? whole;
    private BinnedSum[]? real;

    public Int128[] Whole => whole ??= new Int128[length];

    public BinnedSum[] Real => real ??= new BinnedSum[length];

    public Dyadic this[int i] => new Dyadic(whole?[i] ?? 0, 0) + (real?[i].Value ?? default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSmallWhole(double value, out long whole)
    {
        var truncated = double.ConvertToIntegerNative<int>(value);
        whole = truncated;
        return truncated == value;
    }

    public void Merge(Sums other)
    {
        for (var i = 0; i < other.whole?.Length; i++) Whole[i] += other.whole[i];
        for (var i = 0; i < other.real?.Length; i++) Real[i].Merge(other.real[i]);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(whole is not null);
        foreach (var sum in whole ?? []) writer.WriteWide(sum);
        writer.Write(real is not null);
        foreach (var sum in real ?? []) sum.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        foreach (ref var sum in (reader.ReadBoolean() ? Whole : []).AsSpan()) sum = reader.ReadWide();
        foreach (ref var sum in (reader.ReadBoolean() ? Real : []).AsSpan()) sum = BinnedSum.Read(reader);
    }
}
