using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>decay</c>.</summary>
public sealed class Decay() : LibraryModel(
    "decay", "Radioactive atoms that decay one by one.",
    $"{Papers.Consistency}, appendix A")
{
    private protected override void Declare(ModelBuilder m)
    {
        var (a, atoms) = (m.Param("a", 0.1), m.Stock("atoms", 100));
        m.Flow("decay", atoms >> Outside, a * atoms);
        m.Time(0, 10, step: 0.01);
    }
}
