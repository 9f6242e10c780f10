using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>sir_authority</c>.</summary>
public sealed class SirAuthority() : LibraryModel(
    "sir_authority", "An epidemic with an authority that counts the sick each week, and cuts contacts while they are many.",
    Papers.Guide)
{
    private protected override void Declare(ModelBuilder m)
    {
        var (p, stay, cut) = (m.Param("p", 0.0003), m.Param("T", 4), m.Param("cut", 0.5));
        var (alarm, calm, restricted) = (m.Param("alarm", 15), m.Param("calm", 3), m.Param("restricted", 0));
        var (s, i, r) = (m.Stock("S", 1000), m.Stock("I", 1), m.Stock("R"));
        m.Flow("infection", s >> i, p * (1 - cut * restricted) * s * i);
        m.Flow("recovery", i >> r, i / stay);
        m.Every(7).Set(restricted, If(restricted, i > calm, i >= alarm));
        m.Time(0, 1000, step: 0.05);
        m.StopWhen(i.Is(0));
        m.Output("size", 1000 - s);
        m.Output("reacted", Peak(restricted));
    }
}
