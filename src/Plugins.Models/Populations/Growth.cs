using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>growth</c>.</summary>
public sealed class Growth() : LibraryModel(
    "growth", "Growth whose time constant is environmental noise, held for a time.",
    $"{Papers.Bias} Example 8")
{
    private protected override void Declare(ModelBuilder m)
    {
        var tau = m.Noise("tau", Uniform(1, 3), every: m.Param("hold", 1));
        var x = m.Stock("X", 1);
        m.Flow("birth", Outside >> x, x / tau);
        m.Time(0, 10, step: 0.02);
    }
}
