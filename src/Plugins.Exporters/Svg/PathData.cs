using System.Globalization;
using System.Text;

namespace PoissonPlatform.Plugins.Exporters.Svg;

/// <summary>The outline of a line or band, with no more points than can be seen.</summary>
internal static class PathData
{
    private const double ColumnsPerPixel = 2;

    /// <summary>The stretches of consecutive indices that can be drawn.</summary>
    public static IEnumerable<IEnumerable<int>> Stretches(int count, Func<int, bool> drawable)
    {
        for (var start = 0; start < count; start++)
        {
            var end = start;
            while (end < count && drawable(end)) end++;
            if (end > start) yield return Enumerable.Range(start, end - start);
            start = end;
        }
    }

    public static string Through(IEnumerable<(double X, double Y)> points)
    {
        var data = new StringBuilder();
        var count = 0;
        foreach (var (x, y) in Thin(points))
            data.Append(CultureInfo.InvariantCulture, $"{(count++ == 0 ? 'M' : ' ')}{x:0.#},{y:0.#}");

        // A lone point needs a segment of no length to get its round cap.
        return count == 1 ? data + "h0" : data.ToString();
    }

    // Of consecutive points in one narrow column, the first, the last and the two extremes draw the same picture as all.
    private static IEnumerable<(double X, double Y)> Thin(IEnumerable<(double X, double Y)> points)
    {
        List<(double X, double Y)> column = [];
        foreach (var point in points)
        {
            if (column.Count > 0 && Math.Floor(point.X * ColumnsPerPixel) != Math.Floor(column[0].X * ColumnsPerPixel))
            {
                foreach (var kept in Outline(column)) yield return kept;
                column.Clear();
            }

            column.Add(point);
        }

        foreach (var kept in Outline(column)) yield return kept;
    }

    private static IEnumerable<(double X, double Y)> Outline(List<(double X, double Y)> column)
    {
        if (column.Count <= 4) return column;
        var all = Enumerable.Range(0, column.Count);
        int[] kept = [0, all.MinBy(i => column[i].Y), all.MaxBy(i => column[i].Y), column.Count - 1];
        return kept.Distinct().Order().Select(i => column[i]);
    }
}
