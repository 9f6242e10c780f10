using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>
/// The past of one quantity, as quartic pieces. Its jumps divide it into eras, each known by the time at which it began;
/// the era before the start began at minus infinity.
/// </summary>
internal sealed class History(bool isStepwise)
{
    private readonly List<Piece> pieces = [];
    private readonly List<double> eras = [];

    /// <summary>Whether it is constant within each era.</summary>
    public bool IsStepwise => isStepwise;

    public int Count => pieces.Count;

    public void Clear(double start)
    {
        pieces.Clear();
        eras.Clear();
        eras.Add(start);
    }

    /// <summary>Adds a piece, which begins an era unless it goes on from where the last one ended.</summary>
    public void Append(double start, double end, Quartic path, double last)
    {
        if (pieces.Count > 0)
        {
            ref var latest = ref CollectionsMarshal.AsSpan(pieces)[^1];
            var goesOn = Math.Abs(path.C0 - latest.Last) <= 1e-12 * (Math.Abs(path.C0) + latest.Path.Swing)
                || path.C0.Equals(latest.Last);
            if (!goesOn) eras.Add(start);
            if (path.Swing == 0 && path == latest.Path)
            {
                latest = latest with { End = end };
                return;
            }
        }

        pieces.Add(new Piece(start, end, eras[^1], path, last));
    }

    /// <summary>Drops what ended before a time, once that is most of it.</summary>
    public void Forget(double before)
    {
        var half = pieces.Count / 2;
        if (half < 64 || pieces[half].End >= before) return;
        pieces.RemoveRange(0, half);
        eras.RemoveRange(0, eras.BinarySearch(pieces[0].Era));
    }

    public double EraAt(double time) => Following(time) is var next and > 0 ? eras[next - 1] : double.NegativeInfinity;

    public double EndOf(double era) => Following(era) is var next && next < eras.Count ? eras[next] : double.PositiveInfinity;

    /// <summary>
    /// Takes an era, a time and the value before the start. Outside the era, its nearest piece is continued a little.
    /// </summary>
    public double Read(ReadOnlySpan<double> arguments)
    {
        var (era, time) = (arguments[0], arguments[1]);
        if (double.IsNegativeInfinity(era) || pieces.Count == 0) return arguments[2];
        var (low, high) = (0, pieces.Count);
        while (high - low > 1)
        {
            var middle = (low + high) / 2;
            var piece = pieces[middle];
            if (piece.Era < era || (piece.Era == era && piece.Start <= Math.Max(Instant.Latest(time), era))) low = middle;
            else high = middle;
        }

        var found = pieces[low];
        if (double.IsPositiveInfinity(time)) return found.Last;
        return found.Path.At(Math.Clamp((time - found.Start) / (found.End - found.Start), 0, 3));
    }

    /// <summary>Takes a time, and counts the pieces that began before it.</summary>
    public double PiecesBefore(ReadOnlySpan<double> arguments)
    {
        var (low, high) = (0, pieces.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (pieces[middle].Start < arguments[0]) low = middle + 1;
            else high = middle;
        }

        return low;
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        snapshot.SaveOrRestore(pieces);
        snapshot.SaveOrRestore(eras);
    }

    private int Following(double time) => eras.BinarySearch(time) is var at && at >= 0 ? at + 1 : ~at;

    private readonly record struct Piece(double Start, double End, double Era, Quartic Path, double Last);
}
