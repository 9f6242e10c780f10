using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>grass_sheep</c>.</summary>
public sealed class GrassSheep() : LibraryModel(
    "grass_sheep", "Grass is continuous matter; sheep are counted one by one.",
    Papers.Guide)
{
    private protected override void Declare(ModelBuilder m)
    {
        var (a, b, c) = (m.Param("a", 0.2), m.Param("b", 0.005), m.Param("c", 0.005));
        var (d, k) = (m.Param("d", 0.3), m.Param("k", 0.001));
        var (grass, sheep) = (m.Level("grass", 60), m.Stock("sheep", 28));
        m.Flow("growth", Outside >> grass, a * grass);
        m.Flow("crowding", grass >> Outside, k * grass.Pow(2));
        m.Flow("grazing", grass >> Outside, b * grass * sheep);
        m.Flow("birth", Outside >> sheep, c * grass * sheep);
        m.Flow("death", sheep >> Outside, d * sheep);
        m.Time(0, 100, step: 0.1);
        m.Output("extinct", sheep.Is(0));
    }
}
