using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Planning;

/// <summary>When a run starts and ends, its step, and the times at which it is recorded.</summary>
/// <param name="Start">The start time.</param>
/// <param name="End">Infinite if there is no end time.</param>
/// <param name="Step">Null if none was given and nothing needs one.</param>
/// <param name="Grid">Empty if nothing is recorded.</param>
internal sealed record Timeline(double Start, double End, double? Step, ImmutableArray<double> Grid)
{
    /// <summary>The ends of whole slices. Point 0 is the start.</summary>
    public Lattice Slices { get; } = new(Start, Step ?? 1);

    public bool IsEndless => double.IsPositiveInfinity(End);

    /// <summary>The number of slices, counting a last one that the end cuts short.</summary>
    public double SliceCount { get; } = double.IsPositiveInfinity(End) ? End : new Lattice(Start, Step ?? 1).FirstFrom(End);

    /// <summary>The last slice's length as a share of the step.</summary>
    public double LastShare => IsEndless || Slices.LastBy(End) == SliceCount ? 1 : (End - Slices[SliceCount - 1]) / Step!.Value;

    /// <summary>The time by which so many slices are finished. It is infinite for more than there are.</summary>
    public double SliceEnd(double count) =>
        count < SliceCount ? Slices[count] : count == SliceCount ? End : double.PositiveInfinity;

    /// <inheritdoc cref="SliceEnd(double)"/>
    public Wire SliceEnd(Wire count) => IsEndless ? Slices.At(count) : (count < SliceCount).Select(
        Slices.At(count), (count > SliceCount).Select(count.Tape.Constant(double.PositiveInfinity), count.Tape.Constant(End)));
}
