using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>genetics</c>.</summary>
public sealed class Genetics() : LibraryModel(
    "genetics", "Two alleles that drift in a small population of females and males who mate at random.",
    $"{Papers.Method}, section 2.6")
{
    private protected override void Declare(ModelBuilder m)
    {
        var (sexes, copies) = (Dim("female", "male"), Dim(0, 2));
        var (fertility, crowding) = (m.Param("fertility", 0.5), m.Param("crowding", 0.00625));
        int[] start = [30, 0, 10];
        var n = m.For(sexes, copies, (_, g) => m.Stock("N", start[g]));
        var adults = m.For(sexes, s => m.Let("adults", Sum(copies, g => n[s, g])));
        var share = m.For(sexes, s => m.Let("share", (n[s, 1] / 2 + n[s, 2]) / Max(adults[s], 1)));
        var (egg, sperm) = (share["female"], share["male"]);
        Expr[] odds = [(1 - egg) * (1 - sperm), egg * (1 - sperm) + (1 - egg) * sperm, egg * sperm];
        var child = m.For(copies, g => m.Let("child", odds[g]));
        var mothers = m.Let("mothers", If(adults["male"] > 0, adults["female"], 0));
        m.For(sexes, copies, (s, g) => m.Flow("birth", Outside >> n[s, g], fertility * mothers * child[g]));
        m.For(sexes, copies, (s, g) => m.Flow("death", n[s, g] >> Outside, crowding * Sum(adults) * n[s, g]));
        m.Time(0, 100, step: 0.05);
        m.Output("frequency", (egg + sperm) / 2);
        m.Output("lost", (egg + sperm).Is(0));
    }
}
