using System.Runtime.CompilerServices;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>Finds the earliest of a few times, and of equal ones the first. It has no branch, since chance decides.</summary>
internal struct EarliestOf()
{
    public int Winner { get; private set; }

    public double Time { get; private set; } = double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(int number, double time)
    {
        Winner += -Unsafe.BitCast<bool, byte>(time < Time) & (number - Winner);
        Time = double.MinNative(time, Time);
    }
}
