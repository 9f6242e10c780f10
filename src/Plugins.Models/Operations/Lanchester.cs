using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>lanchester</c>.</summary>
public sealed class Lanchester() : LibraryModel(
    "lanchester", "A battle of five against three, in which each side loses in proportion to the other.",
    $"{Papers.Bias} Example 2")
{
    private protected override void Declare(ModelBuilder m)
    {
        var (a, b) = (m.Param("a", 0.1), m.Param("b", 0.1));
        var (x, y) = (m.Stock("x", 5), m.Stock("y", 3));
        m.Flow("x_loses", x >> Outside, b * y);
        m.Flow("y_loses", y >> Outside, a * x);
        m.Time(0, 1000, step: 0.01);
        m.StopWhen(x <= 0 | y <= 0);
        m.Output("x_wins", x > y);
        m.Output("duration", T);
    }
}
