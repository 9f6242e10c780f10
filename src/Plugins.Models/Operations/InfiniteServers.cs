using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>mm_infinity</c>.</summary>
public sealed class InfiniteServers() : LibraryModel(
    "mm_infinity", "The M/M/infinity queue: each customer is served at once.",
    $"{Papers.Consistency}, appendix A")
{
    private protected override void Declare(ModelBuilder m)
    {
        var (lambda, mu, present) = (m.Param("lambda", 5), m.Param("mu", 0.5), m.Stock("present"));
        m.Flow("arrive", Outside >> present, lambda);
        m.Flow("leave", present >> Outside, mu * present);
        m.Time(0, 20, step: 0.01);
    }
}
