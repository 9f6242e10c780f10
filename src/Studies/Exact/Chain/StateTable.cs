using System.Globalization;

namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// Numbers states in the order found. Each is a row of codes: a count is its own code, and other values are listed.
/// </summary>
/// <param name="slots">The slots that tell states apart.</param>
internal sealed class StateTable(int[] slots)
{
    private readonly List<double> listed = [];
    private readonly Dictionary<double, int> listedCodes = [];
    private readonly Dictionary<string, int> roundedCodes = [];
    private int[] rows = new int[16 * slots.Length];
    private int[] buckets = new int[64];

    public int Count { get; private set; }

    /// <summary>The number of the state that the values hold, which is <see cref="Count"/> if it is new.</summary>
    public int Add(double[] values)
    {
        if ((Count + 1) * slots.Length > rows.Length) Array.Resize(ref rows, 2 * rows.Length);
        var row = Row(Count);
        for (var i = 0; i < row.Length; i++) row[i] = Code(values[slots[i]]);

        ref var bucket = ref Bucket(row);
        if (bucket > 0) return bucket - 1;
        bucket = ++Count;
        if (2 * Count > buckets.Length) Spread();
        return Count - 1;
    }

    public void Read(int state, double[] values)
    {
        var row = Row(state);
        for (var i = 0; i < row.Length; i++) values[slots[i]] = row[i] >= 0 ? row[i] : listed[~row[i]];
    }

    private Span<int> Row(int state) => rows.AsSpan(state * slots.Length, slots.Length);

    // Sums of fractions that differ only by rounding are one value.
    private int Code(double value)
    {
        if (value >= 0 && (int)value == value) return (int)value;
        if (listedCodes.TryGetValue(value, out var code)) return code;
        if (Kernel.Planning.Counts.Whole(value) is >= 1 and <= int.MaxValue and var whole) return (int)whole;
        var rounded = value.ToString(double.IsInteger(value) ? "R" : "G13", CultureInfo.InvariantCulture);
        if (roundedCodes.TryAdd(rounded, ~listed.Count)) listed.Add(value);
        return listedCodes[value] = roundedCodes[rounded];
    }

    // Open addressing. A bucket holds a state's number plus one, or 0.
    private ref int Bucket(ReadOnlySpan<int> row)
    {
        ulong hash = 0;
        foreach (var code in row) hash = (hash ^ (hash >> 29) ^ (uint)code) * 0x9E3779B97F4A7C15;
        for (var at = (int)(hash >> 33); ; at++)
        {
            ref var bucket = ref buckets[at & (buckets.Length - 1)];
            if (bucket == 0 || Row(bucket - 1).SequenceEqual(row)) return ref bucket;
        }
    }

    private void Spread()
    {
        buckets = new int[2 * buckets.Length];
        for (var state = 0; state < Count; state++) Bucket(Row(state)) = state + 1;
    }
}
