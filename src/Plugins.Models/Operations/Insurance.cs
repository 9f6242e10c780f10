using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>insurance</c>.</summary>
public sealed class Insurance() : LibraryModel(
    "insurance", "A year of accidents at a seasonal rate, each with a cost of its own.",
    Papers.Consistency)
{
    private protected override void Declare(ModelBuilder m)
    {
        var (rate, season) = (m.Param("rate", 10), m.Param("season", 0.5));
        var (cost, premiums) = (m.Param("cost", 500), m.Param("premiums", 7500));
        var (claims, paid) = (m.Stock("claims"), m.Level("paid"));
        m.Flow("accident", Outside >> claims + Exponential(cost) * paid, rate * (1 + season * Cos(Math.Tau * T)));
        m.Time(0, 1, step: 0.02);
        m.Output("loss", paid > premiums);
    }
}
