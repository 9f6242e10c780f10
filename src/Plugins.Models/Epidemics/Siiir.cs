using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>siiir</c>.</summary>
public sealed class Siiir() : LibraryModel(
    "siiir", "An epidemic whose infectious stage is three compartments in series.",
    Papers.Consistency)
{
    private protected override void Declare(ModelBuilder m)
    {
        var (p, stay) = (m.Param("p", 0.0003), m.Param("T", 4));
        var (s, i1, i2, i3, r) = (m.Stock("S", 1000), m.Stock("I1", 1), m.Stock("I2"), m.Stock("I3"), m.Stock("R"));
        var i = m.Let("I", i1 + i2 + i3);
        m.Flow("infection", s >> i1, p * s * i);
        m.Flow("first", i1 >> i2, i1 / (stay / 3));
        m.Flow("second", i2 >> i3, i2 / (stay / 3));
        m.Flow("recovery", i3 >> r, i3 / (stay / 3));
        m.Time(0, 5000, step: 0.05);
        m.StopWhen(i <= 0);
        m.Output("size", 1000 - s);
        m.Output("duration", T);
    }
}
