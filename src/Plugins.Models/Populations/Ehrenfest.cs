namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>ehrenfest</c>.</summary>
public sealed class Ehrenfest() : LibraryModel(
    "ehrenfest", "Four molecules that diffuse between two boxes.",
    $"{Papers.Markov}, example 2")
{
    private protected override void Declare(ModelBuilder m)
    {
        var (alpha, beta) = (m.Param("alpha", 1), m.Param("beta", 2));
        var (a, b) = (m.Stock("A", 4), m.Stock("B"));
        m.Flow("forth", a >> b, alpha * a);
        m.Flow("back", b >> a, beta * b);
        m.Time(0, 5, step: 0.01);
    }
}
