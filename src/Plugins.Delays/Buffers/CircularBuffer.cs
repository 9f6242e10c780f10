using System.Runtime.CompilerServices;

namespace PoissonPlatform.Plugins.Delays;

/// <summary>The multi-entrance circular buffer, apart from how arrivals are spread and members are drawn out.</summary>
internal abstract class CircularBuffer(Spreads spreads, DelayBlock block) : Delay
{
    private Spread? spread;

    // Those who took entrance 0, and leave at the time they came.
    private double passingTime;

    public override double NextExit => Passing > 0 ? passingTime : Ring.Seek() ? TimeOf(Ring.First) : double.PositiveInfinity;

    protected Ring Ring { get; } = new();

    protected double Passing { get; set; }

    /// <summary>The last slice end at or before the latest arrival, and the fraction of a slice since then.</summary>
    protected (long Cell, double Phase) Arrival { get; private set; }

    protected double StepsPerUnit { get; } = 1 / block.Step;

    public override void Clear()
    {
        Ring.Clear();
        Passing = 0;
    }

    public sealed override void Admit(Arrivals arrivals, ReadOnlySpan<double> values, RandomStream stream)
    {
        ArriveAt(arrivals.Time);
        Admit(arrivals.Count, values, stream);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double Release(double time)
    {
        var released = Ring.TakeUpTo(time, block.Start, block.Step);
        if (Passing > 0 && passingTime <= time) (released, Passing) = (released + Passing, 0);
        return released;
    }

    public sealed override void Withdraw(double count, RandomStream stream)
    {
        var size = Ring.Length + 2;
        var room = Scratch(2 * size);
        room[0] = Passing;
        Ring.CopyTo(room[1..]);
        Thin(room[..size], count, room[size..], stream);
        Passing = room[0];
        Ring.Load(Ring.First, room[1..(size - 1)]);
    }

    public override double[] Save()
    {
        double[] saved = [Passing, passingTime, Ring.First, .. new double[Ring.Length]];
        Ring.CopyTo(saved.AsSpan(3));
        return saved;
    }

    public override void Restore(ReadOnlySpan<double> saved)
    {
        (Passing, passingTime) = (saved[0], saved[1]);
        Ring.Load((long)saved[2], saved[3..]);
    }

    protected abstract void Admit(double count, ReadOnlySpan<double> values, RandomStream stream);

    /// <summary>
    /// Takes members from the groups. The last group is not filled in: it is for any that are kept outside the ring.
    /// </summary>
    protected abstract void Thin(Span<double> groups, double count, Span<double> room, RandomStream stream);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void ArriveAt(double time)
    {
        var steps = Spread.Snap((time - block.Start) * StepsPerUnit);
        var cell = Math.Floor(steps);
        (Arrival, passingTime) = ((double.ConvertToIntegerNative<long>(cell), steps - cell), time);
    }

    protected Spread SpreadFor(ReadOnlySpan<double> values) => spread = spreads.For(spread, values, Arrival.Phase);

    protected Span<double> Scratch(int length) => spreads.Scratch(length);

    protected double TimeOf(double cell) => block.Start + cell * block.Step;

    protected void Enter(long entrance, double count)
    {
        if (entrance == 0) Passing += count;
        else Ring.Add(Arrival.Cell + entrance, count);
    }
}
