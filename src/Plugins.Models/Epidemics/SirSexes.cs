using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>sir_sexes</c>.</summary>
public sealed class SirSexes() : LibraryModel(
    "sir_sexes", "An epidemic among five females and six males, with an Erlang infectious time.",
    Papers.Guide)
{
    private protected override void Declare(ModelBuilder m)
    {
        var sexes = Dim("female", "male");
        var (within, between, stay) = (m.Param("within", 0.02), m.Param("between", 0.06), m.Param("T", 4));
        var s = m.For(sexes, _ => m.Stock("S", 5));
        var r = m.For(sexes, _ => m.Stock("R"));
        var i = m.For(sexes, a => m.Stage("I", a == "male" ? 1 : 0, Erlang(3, stay), to: r[a], by: "chain"));
        m.For(sexes, a => m.Flow("infection", s[a] >> i[a], s[a] * Sum(sexes, b => (a == b ? within : between) * i[b])));
        m.Time(0, 1000, step: 0.02);
        m.StopWhen(Sum(i).Is(0));
        m.Output("size", 10 - Sum(s));
    }
}
