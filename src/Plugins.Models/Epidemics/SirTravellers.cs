using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>sir_travellers</c>.</summary>
public sealed class SirTravellers() : LibraryModel(
    "sir_travellers", "An epidemic after three travellers return, of whom none to all are infected.",
    $"{Papers.Bias} Example 7")
{
    private protected override void Declare(ModelBuilder m)
    {
        var (p, stay) = (m.Param("p", 0.0003), m.Param("T", 4));
        var i = m.Stock("I", DiscreteUniform(0, 3));
        var (s, r) = (m.Stock("S", 1000 - i), m.Stock("R"));
        m.Flow("infection", s >> i, p * s * i);
        m.Flow("recovery", i >> r, i / stay);
        m.Time(0, 1000, step: 0.05);
        m.StopWhen(i.Is(0));
        m.Output("size", 1000 - s);
    }
}
