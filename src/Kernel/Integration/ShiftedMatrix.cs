using System.Numerics;

namespace PoissonPlatform.Kernel.Integration;

/// <summary>
/// Solves (shift I - J) x = b by Gaussian elimination with partial pivoting, for a real or a complex shift. Zeros are
/// skipped, and the most connected components are eliminated last, which keeps most of a reaction network's zeros.
/// </summary>
internal sealed class ShiftedMatrix(int size, bool complex)
{
    private readonly double[] real = new double[size * size], imaginary = new double[complex ? size * size : 0];
    private readonly double[] realSide = new double[size], imaginarySide = new double[complex ? size : 0];
    private readonly int[] pivots = new int[size], order = new int[size], tops = new int[size], bottoms = new int[size];
    private readonly long[] ranks = new long[size];

    /// <summary>Factors the matrix. If it is singular, solutions are not finite.</summary>
    public void Factor(Complex shift, double[] jacobian)
    {
        Load(shift, jacobian);
        for (var k = 0; k < size; k++)
        {
            pivots[k] = Pivot(k);
            var column = k * size;
            Swap(real, imaginary, column + k, column + pivots[k]);

            // The diagonal keeps its reciprocal, and the column below it the multipliers.
            var reciprocal = complex ? 1 / Get(real, imaginary, column + k) : 1 / real[column + k];
            Set(real, imaginary, column + k, reciprocal);
            for (var i = column + k + 1; i < column + size; i++) Set(real, imaginary, i, Get(real, imaginary, i) * reciprocal);
            (tops[k], bottoms[k]) = Extent(k);
            for (var j = k + 1; j < size; j++) Eliminate(real, imaginary, j * size, k);
        }
    }

    /// <summary>Replaces b by x. The imaginary part is empty for a real shift.</summary>
    public void Solve(Span<double> realPart, Span<double> imaginaryPart = default)
    {
        for (var i = 0; i < size; i++) realSide[i] = realPart[order[i]];
        for (var i = 0; i < imaginarySide.Length; i++) imaginarySide[i] = imaginaryPart[order[i]];
        for (var k = 0; k < size; k++) Eliminate(realSide, imaginarySide, 0, k);
        for (var k = size - 1; k >= 0; k--)
        {
            var x = Get(realSide, imaginarySide, k) * Get(real, imaginary, k * size + k);
            Set(realSide, imaginarySide, k, x);
            Subtract(realSide, imaginarySide, tops[k], x, k * size + tops[k], k - tops[k]);
        }

        for (var i = 0; i < size; i++) realPart[order[i]] = realSide[i];
        for (var i = 0; i < imaginarySide.Length; i++) imaginaryPart[order[i]] = imaginarySide[i];
    }

    private void Load(Complex shift, double[] jacobian)
    {
        for (var i = 0; i < size; i++) ranks[i] = i;
        for (var j = 0; j < size; j++)
        {
            for (var i = 0; i < size; i++)
            {
                if (jacobian[j * size + i] == 0) continue;
                ranks[i] += size;
                ranks[j] += size;
            }
        }

        Array.Sort(ranks);
        for (var i = 0; i < size; i++) order[i] = (int)(ranks[i] % size);
        Array.Clear(imaginary);
        for (var j = 0; j < size; j++)
        {
            for (var i = 0; i < size; i++) real[j * size + i] = -jacobian[order[j] * size + order[i]];
            Set(real, imaginary, j * size + j, shift + real[j * size + j]);
        }
    }

    private int Pivot(int k)
    {
        var (row, largest) = (k, 0.0);
        for (var i = k; i < size; i++)
        {
            var entry = Get(real, imaginary, k * size + i);
            var magnitude = Math.Abs(entry.Real) + Math.Abs(entry.Imaginary);
            if (magnitude > largest) (row, largest) = (i, magnitude);
        }

        return row;
    }

    // The first and last rows in which a finished column is not 0.
    private (int Top, int Bottom) Extent(int k)
    {
        var (top, bottom) = (0, size - 1);
        while (top < k && Get(real, imaginary, k * size + top) == Complex.Zero) top++;
        while (bottom > k && Get(real, imaginary, k * size + bottom) == Complex.Zero) bottom--;
        return (top, bottom);
    }

    // Applies the k-th row exchange and elimination to the column that starts at the offset.
    private void Eliminate(double[] re, double[] im, int offset, int k)
    {
        if (pivots[k] != k) Swap(re, im, offset + k, offset + pivots[k]);
        if (re[offset + k] == 0 && (!complex || im[offset + k] == 0)) return;
        Subtract(re, im, offset + k + 1, Get(re, im, offset + k), k * size + k + 1, bottoms[k] - k);
    }

    private void Subtract(double[] re, double[] im, int target, Complex factor, int source, int count)
    {
        Elimination.Subtract(re.AsSpan(target, count), factor.Real, real.AsSpan(source, count));
        if (!complex) return;
        Elimination.Subtract(re.AsSpan(target, count), -factor.Imaginary, imaginary.AsSpan(source, count));
        Elimination.Subtract(im.AsSpan(target, count), factor.Real, imaginary.AsSpan(source, count));
        Elimination.Subtract(im.AsSpan(target, count), factor.Imaginary, real.AsSpan(source, count));
    }

    private Complex Get(double[] re, double[] im, int at) => new(re[at], complex ? im[at] : 0);

    private void Set(double[] re, double[] im, int at, Complex value)
    {
        re[at] = value.Real;
        if (complex) im[at] = value.Imaginary;
    }

    private void Swap(double[] re, double[] im, int a, int b)
    {
        (re[a], re[b]) = (re[b], re[a]);
        if (complex) (im[a], im[b]) = (im[b], im[a]);
    }
}
