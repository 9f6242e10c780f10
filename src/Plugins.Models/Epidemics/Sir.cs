namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>sir</c>.</summary>
public sealed class Sir() : LibraryModel(
    "sir", "An epidemic in a closed population, with an exponential infectious time.",
    Papers.Consistency)
{
    private protected override void Declare(ModelBuilder m)
    {
        var (p, stay) = (m.Param("p", 0.0003), m.Param("T", 4));
        var (s, i, r) = (m.Stock("S", 1000), m.Stock("I", 1), m.Stock("R"));
        m.Flow("infection", s >> i, p * s * i);
        m.Flow("recovery", i >> r, i / stay);
        m.Time(0, 1000, step: 0.05);
        m.StopWhen(i.Is(0));
        m.Output("size", 1000 - s);
    }
}
