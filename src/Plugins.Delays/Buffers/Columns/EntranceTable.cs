using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>
/// Draws entrances for arrivals at a slice end, by inverting a <see cref="Spread"/> through a guide table. A few random bits pick
/// a slot of the unit interval, and nearly every slot lies within one entrance. For a slot that does not, a whole uniform number
/// picks the point within it. So the draw is exact, and one uniform number serves about four members.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class EntranceTable
{
    /// <summary>It draws a multiple of <see cref="Unit"/> entrances, up to <see cref="MostAtOnce"/>.</summary>
    public const int Unit = 16, MostAtOnce = 256;

    private const int SlotsPerEntrance = 64, MostBits = 13, SlotsPerUniform = 4;

    // Numbers for shared slots are drawn whether or not they are needed, so that coupled scenarios' streams stay in step.
    private const int LeastSpares = 2, EntrancesPerSpare = 32;

    // Set in the guide for a slot that more than one outcome shares, or an outcome that is not an entrance.
    private const ushort Shared = 0x8000;

    // The share at or before each entrance, from 0. Negative stays come before entrance 0, and the tail after the last.
    private readonly double[] cumulative;
    private readonly ushort[] guide;
    private readonly double negative;

    private EntranceTable(Spread spread)
    {
        (Last, Width, negative) = (spread.Last, spread.Width, spread.Negative);
        NegativeStay = negative > 0 ? spread.NegativeStay : 0;
        cumulative = [.. Enumerable.Range(0, Last + 1).Select(entrance => 1 - spread.Beyond(entrance)), double.PositiveInfinity];
        guide = new ushort[BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(SlotsPerEntrance * Width, 1024, 1 << MostBits))];
        for (int slot = 0, entrance = 0; slot < guide.Length; slot++)
        {
            double from = (double)slot / guide.Length, to = (slot + 1.0) / guide.Length;
            while (cumulative[entrance] <= from) entrance++;
            guide[slot] = (ushort)(entrance | (from < negative || entrance > Last || cumulative[entrance] < to ? Shared : 0));
        }
    }

    /// <summary>The last entrance that it knows.</summary>
    public int Last { get; }

    /// <inheritdoc cref="Spread.Width"/>
    public double Width { get; }

    /// <inheritdoc cref="Spread.NegativeStay"/>
    public double NegativeStay { get; }

    /// <summary>The table for a stay's values at the start, or null if the stay is too long for the ring.</summary>
    public static EntranceTable? Of(Sojourn sojourn, double step)
    {
        if (!(Spread.Longest(sojourn.Law, sojourn.Values.AsSpan()) / step <= ColumnRing.MostRows - 1)) return null;
        var spread = new Spread(sojourn.Law, step);
        spread.Reset(sojourn.Values.AsSpan(), 0);
        return new(spread);
    }

    /// <summary>Draws entrances up to the first stay that is negative or past the last entrance, and says how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Draw(RandomStream stream, Span<ushort> entrances, out bool isNegative)
    {
        var slots = stackalloc ushort[MostAtOnce];
        var shared = stackalloc ulong[MostAtOnce / 64] { 0, 0, 0, 0 };
        var uniforms = stackalloc double[MostAtOnce + LeastSpares + MostAtOnce / EntrancesPerSpare];
        var canSplit = stream.RandomBits >= SlotsPerUniform * MostBits;
        var next = canSplit ? entrances.Length / SlotsPerUniform : entrances.Length;
        var drawn = next + LeastSpares + entrances.Length / EntrancesPerSpare;
        stream.Uniforms(new(uniforms, drawn));
        if (canSplit) SplitIntoSlots(uniforms, slots, entrances.Length);
        else FindSlots(uniforms, slots, entrances.Length);
        fixed (ushort* starts = guide, found = entrances) LookUp(starts, slots, found, entrances.Length, shared);
        isNegative = false;
        for (var word = 0; 64 * word < entrances.Length; word++)
        {
            for (var rest = shared[word]; rest != 0; rest &= rest - 1)
            {
                var i = 64 * word + BitOperations.TrailingZeroCount(rest);
                var within = next < drawn ? uniforms[next++] : stream.Uniform();
                var level = double.MinNative((slots[i] + within) / guide.Length, 1 - 1.0 / (1L << 53));
                var entrance = entrances[i] & ~Shared;
                entrance += level >= cumulative[entrance] ? 1 : 0;
                while (level >= cumulative[entrance]) entrance++;
                if ((isNegative = level < negative) || entrance > Last) return i;
                entrances[i] = (ushort)entrance;
            }
        }

        return entrances.Length;
    }

    /// <summary>Copies each slot's guide, and sets a bit for each that is shared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void LookUp(ushort* guide, ushort* slots, ushort* found, nint length, ulong* shared)
    {
        for (nint i = 0; i < length; i += 4)
        {
            found[i] = guide[slots[i]];
            found[i + 1] = guide[slots[i + 1]];
            found[i + 2] = guide[slots[i + 2]];
            found[i + 3] = guide[slots[i + 3]];
        }

        for (nint i = 0; i < length; i += Unit)
            shared[i >> 6] |= (ulong)Vector256.Load(found + i).ExtractMostSignificantBits() << (int)i;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindSlots(double* uniforms, ushort* slots, int length)
    {
        for (var i = 0; i < length; i++) slots[i] = (ushort)((int)(uniforms[i] * guide.Length) & guide.Length - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void SplitIntoSlots(double* uniforms, ushort* slots, int length)
    {
        // Adding 2^52 to a lesser whole number leaves its digits in the low bits. Each 13 of them move to their own 16.
        const double Scale = 1L << 52;
        const ulong Field = (1UL << MostBits) - 1;
        var unwanted = MostBits - BitOperations.Log2((uint)guide.Length);
        for (var i = 0; i < length; i += Unit, uniforms += Unit / SlotsPerUniform)
        {
            var bits = (Vector256.Floor(Vector256.Load(uniforms) * Scale) + Vector256.Create(Scale)).AsUInt64();
            var fields = bits & Vector256.Create(Field) | bits << 3 & Vector256.Create(Field << 16)
                | bits << 6 & Vector256.Create(Field << 32) | bits << 9 & Vector256.Create(Field << 48);
            (fields.AsUInt16() >>> unwanted).Store(slots + i);
        }
    }
}
