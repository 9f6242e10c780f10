namespace PoissonPlatform.Studies.Experiments;

/// <summary>
/// Nelder and Mead's (1965) search for a minimum in the unit cube. It needs no slopes, so a rough surface suits it.
/// </summary>
internal static class Simplex
{
    /// <summary>Searches until the simplex is smaller than the tolerance, which gives true, or until it may not go on.</summary>
    /// <param name="cost">What to minimise. It keeps the best that it has seen.</param>
    /// <param name="start">The first corner.</param>
    /// <param name="size">The first edges' length, at most a half.</param>
    /// <param name="tolerance">The last edges' length.</param>
    /// <param name="mayGoOn">Whether any of the budget is left.</param>
    public static bool Search(Func<double[], double> cost, double[] start, double size, double tolerance, Func<bool> mayGoOn)
    {
        // A point outside is mirrored in the face that it crossed. Clamping would flatten the simplex against that face.
        Corner At(IEnumerable<double> place)
        {
            double[] point = [.. place];
            return new(point, cost([.. point.Select(x => Math.Abs(x - 2 * Math.Round(x / 2)))]));
        }

        List<Corner> corners =
        [
            At(start), .. start.Select((_, axis) =>
                At(start.Select((x, i) => i != axis ? x : x + size <= 1 ? x + size : x - size))),
        ];
        while (true)
        {
            corners = [.. corners.OrderBy(corner => corner.Cost)];
            var (best, worst) = (corners[0], corners[^1]);
            if (corners.TrueForAll(corner =>
                corner.Point.Zip(best.Point, (a, b) => Math.Abs(a - b)).Max() < tolerance)) return true;
            if (!mayGoOn()) return false;

            double[] centre = [.. start.Select((_, i) => corners.SkipLast(1).Average(corner => corner.Point[i]))];
            Corner Along(double reach) => At(centre.Zip(worst.Point, (c, w) => c + reach * (c - w)));
            var reflected = Along(1);
            if (reflected.Cost < best.Cost) corners[^1] = Along(2) is var further && further.Cost < reflected.Cost ? further
                : reflected;
            else if (reflected.Cost < corners[^2].Cost) corners[^1] = reflected;
            else if (Along(reflected.Cost < worst.Cost ? 0.5 : -0.5) is var near
                && near.Cost < Math.Min(reflected.Cost, worst.Cost))
                corners[^1] = near;
            else corners = [best, .. corners.Skip(1).Select(corner => At(corner.Point.Zip(best.Point, (a, b) => (a + b) / 2)))];
        }
    }

    private sealed record Corner(double[] Point, double Cost);
}
