namespace PoissonPlatform.Kernel.Statistics;

/// <summary>The pieces of a summary's stored form.</summary>
internal static class Stored
{
    /// <summary>Writes two variable-length words, the sign folded into the last bit so that small sums are short.</summary>
    public static void WriteWide(this BinaryWriter writer, Int128 value)
    {
        var folded = (value << 1) ^ (value >> 127);
        writer.Write7BitEncodedInt64((long)folded);
        writer.Write7BitEncodedInt64((long)(folded >>> 64));
    }

    public static Int128 ReadWide(this BinaryReader reader)
    {
        var lower = (ulong)reader.Read7BitEncodedInt64();
        var folded = new Int128((ulong)reader.Read7BitEncodedInt64(), lower);
        return (folded >>> 1) ^ -(folded & 1);
    }

    public static long ReadCount(this BinaryReader reader, long most = long.MaxValue)
    {
        var count = reader.Read7BitEncodedInt64();
        return count >= 0 && count <= most ? count : throw Damaged("a count is out of range");
    }

    public static InvalidDataException Damaged(string cause) => new($"The stored summary cannot be read: {cause}.");
}
