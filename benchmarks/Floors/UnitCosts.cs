using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PoissonPlatform.Benchmarks.Floors;

/// <summary>The seconds for one number, at the machine's full vector width and with all data in the first-level cache.</summary>
/// <param name="Uniform">A uniform number from the default generator.</param>
/// <param name="Exponential">A waiting time from the default sampler: a uniform number and its logarithm.</param>
/// <param name="Product">A multiply-add, when the processor has many that do not wait for each other.</param>
/// <param name="Division">A division, likewise.</param>
internal sealed record UnitCosts(double Uniform, double Exponential, double Product, double Division)
{
    private const int Lanes = 256, Calls = 2000, Chains = 10, Turns = 100_000;

    private interface IOperation<T>
    {
        static abstract T Apply(T value, T by);
    }

    public static UnitCosts Measure()
    {
        var defaults = new RunSettings();
        var generator = Library.Plugins.Require<IGenerator>(defaults.Generator, "generator");
        var sampler = Library.Plugins.Require<ISampler>(defaults.Sampler, "sampler");
        var (a, b, memory, drawn) = (Column<ulong>(), Column<ulong>(), Column<double>(), Column<double>());
        StreamColumn Streams() => new(generator, a.Span, b.Span, memory.Span);
        var streams = Streams();
        for (var lane = 0; lane < Lanes; lane++) streams[lane] = generator.Start(1, 0, lane);

        double Drawing(Action draw) => Least(() =>
        {
            for (var call = 0; call < Calls; call++) draw();
        }) / (Calls * Lanes);

        return new(Drawing(() => Streams().Uniforms(drawn.Span)), Drawing(() => sampler.Exponentials(Streams(), drawn.Span)),
            Arithmetic<MultiplyAdd>(), Arithmetic<Divide>());
    }

    // It starts on a cache line, because a vector that straddles two is slower to load and to store.
    private static Memory<T> Column<T>() where T : struct
    {
        var cells = GC.AllocateArray<T>(Lanes + 8, pinned: true);
        return cells.AsMemory((int)(-Marshal.UnsafeAddrOfPinnedArrayElement(cells, 0) & 63) / Unsafe.SizeOf<T>(), Lanes);
    }

    // Vector<T> stops at 256 bits.
    private static double Arithmetic<TOperation>() where TOperation : IOperation<Vector<double>>, IOperation<Vector512<double>> =>
        Machine.HasAvx512
            ? Least(() => Repeat<Vector512<double>, TOperation>(new Vector512<double>[Chains], Vector512.Create(0.7)))
                / (Turns * Chains * Vector512<double>.Count)
            : Least(() => Repeat<Vector<double>, TOperation>(new Vector<double>[Chains], Vector.Create(0.7)))
                / (Turns * Chains * Vector<double>.Count);

    // The values come from an array and go back to it, so that the compiler can neither merge the chains nor drop them.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void Repeat<T, TOperation>(T[] x, T by) where TOperation : IOperation<T>
    {
        Array.Fill(x, by);
        var (a, b, c, d, e, f, g, h, i, j) = (x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8], x[9]);
        for (var turn = 0; turn < Turns; turn++)
        {
            (a, b, c) = (TOperation.Apply(a, by), TOperation.Apply(b, by), TOperation.Apply(c, by));
            (d, e, f) = (TOperation.Apply(d, by), TOperation.Apply(e, by), TOperation.Apply(f, by));
            (g, h) = (TOperation.Apply(g, by), TOperation.Apply(h, by));
            (i, j) = (TOperation.Apply(i, by), TOperation.Apply(j, by));
        }

        (x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8], x[9]) = (a, b, c, d, e, f, g, h, i, j);
    }

    /// <summary>The best of half a second's tries, which is long enough for the runtime to optimise the work.</summary>
    private static double Least(Action work)
    {
        var least = double.PositiveInfinity;
        for (double spent = 0, last; spent < 0.5; spent += last) least = Math.Min(least, last = Library.Seconds(work));
        return least;
    }

    private readonly struct MultiplyAdd : IOperation<Vector<double>>, IOperation<Vector512<double>>
    {
        public static Vector<double> Apply(Vector<double> value, Vector<double> by) => Vector.MultiplyAddEstimate(value, by, by);

        public static Vector512<double> Apply(Vector512<double> value, Vector512<double> by) =>
            Vector512.MultiplyAddEstimate(value, by, by);
    }

    private readonly struct Divide : IOperation<Vector<double>>, IOperation<Vector512<double>>
    {
        public static Vector<double> Apply(Vector<double> value, Vector<double> by) => by / value;

        public static Vector512<double> Apply(Vector512<double> value, Vector512<double> by) => by / value;
    }
}
