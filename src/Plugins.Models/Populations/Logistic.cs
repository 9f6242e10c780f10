using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>logistic</c>.</summary>
public sealed class Logistic() : LibraryModel(
    "logistic", "A population that grows until competition holds it near a / b.",
    $"{Papers.Consistency}, appendix A")
{
    private protected override void Declare(ModelBuilder m)
    {
        var (a, b, x) = (m.Param("a", 1), m.Param("b", 0.01), m.Stock("X", 2));
        m.Flow("birth", Outside >> x, a * x);
        m.Flow("competition", x >> Outside, b * x.Pow(2));
        m.Time(0, 20, step: 0.01);
        m.Output("extinct", x.Is(0));
    }
}
