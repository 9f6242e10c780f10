using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>sir_stage</c>.</summary>
public sealed class SirStage() : LibraryModel(
    "sir_stage", "An epidemic whose infectious time is uniform, held in one stage.",
    Papers.Guide)
{
    private protected override void Declare(ModelBuilder m)
    {
        var (p, stay) = (m.Param("p", 0.0003), m.Param("T", 4));
        var (s, r) = (m.Stock("S", 1000), m.Stock("R"));
        var i = m.Stage("I", 1, Uniform(0, 2 * stay), to: r);
        m.Flow("infection", s >> i, p * s * i);
        m.Time(0, 1000, step: 0.05);
        m.StopWhen(i.Is(0));
        m.Output("size", 1000 - s);
    }
}
