using System.Runtime.CompilerServices;

namespace PoissonPlatform.Studies.Exact;

/// <summary>A positive number for each of some states. Work on it costs only as much as the states that it holds.</summary>
internal sealed class Masses
{
    private double[] values = new double[16];
    private int[] support = new int[16];

    public int Count { get; private set; }

    public ReadOnlySpan<int> States => support.AsSpan(0, Count);

    public double Total
    {
        get
        {
            double total = 0;
            foreach (var state in States) total += values[state];
            return total;
        }
    }

    public double this[int state] => state < values.Length ? values[state] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int state, double mass)
    {
        if (mass <= 0) return;
        if (state >= values.Length) Widen(state);
        ref var value = ref values[state];
        if (value == 0) support[Count++] = state;
        value += mass;
    }

    public void Add(Masses other, double factor = 1)
    {
        foreach (var state in other.States) Add(state, factor * other[state]);
    }

    public void Clear()
    {
        foreach (var state in States) values[state] = 0;
        Count = 0;
    }

    private void Widen(int state)
    {
        Array.Resize(ref values, Math.Max(2 * values.Length, state + 1));
        Array.Resize(ref support, values.Length);
    }
}
