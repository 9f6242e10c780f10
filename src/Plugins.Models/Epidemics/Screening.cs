using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>screening</c>.</summary>
public sealed class Screening() : LibraryModel(
    "screening", "Cases that surface in five years, in a screened group and in a control group.",
    $"{Papers.Method}, section 2.5")
{
    private protected override void Declare(ModelBuilder m)
    {
        var (incidence, stay, sensitivity) = (m.Param("incidence", 15), m.Param("D", 12), m.Param("sensitivity", 0.75));
        var groups = Dim("screened", "control");
        var hidden = m.For(groups, _ => m.Stock("Preclinical", 180));
        var surfaced = m.For(groups, _ => m.Stock("Surfaced"));
        var treated = m.Stock("Treated");
        m.For(groups, g => m.Flow("onset", Outside >> hidden[g], incidence));
        m.For(groups, g => m.Flow("surfacing", hidden[g] >> surfaced[g], hidden[g] / stay));
        m.At(0).Move(Binomial(hidden["screened"], sensitivity), from: hidden["screened"], to: treated);
        m.Time(0, 5, step: 0.01);
    }
}
