using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>lotka_volterra</c>.</summary>
public sealed class LotkaVolterra() : LibraryModel(
    "lotka_volterra", "Rabbits and foxes, who start at their deterministic equilibrium and cycle by chance.",
    $"{Papers.Method}, section 2.4")
{
    private protected override void Declare(ModelBuilder m)
    {
        var (a, b, c) = (m.Param("a", 0.2), m.Param("b", 0.005), m.Param("c", 0.005));
        var (d, k) = (m.Param("d", 0.3), m.Param("k", 0.001));
        var (rabbits, foxes) = (m.Stock("rabbits", 60), m.Stock("foxes", 28));
        m.Flow("breeding", Outside >> rabbits, a * rabbits);
        m.Flow("competition", rabbits >> Outside, k * rabbits.Pow(2));
        m.Flow("predation", rabbits >> Outside, b * rabbits * foxes);
        m.Flow("birth", Outside >> foxes, c * rabbits * foxes);
        m.Flow("death", foxes >> Outside, d * foxes);
        m.Time(0, 1000, step: 0.1);
        m.Output("extinct", foxes.Is(0));
    }
}
