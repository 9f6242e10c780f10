using static PoissonPlatform.Notation;

namespace PoissonPlatform.Plugins.Models;

/// <summary>The model <c>birth_death</c>.</summary>
public sealed class BirthDeath() : LibraryModel(
    "birth_death", "The line of one individual, whose members give birth and die at constant rates.",
    $"{Papers.Markov}, example 1")
{
    private protected override void Declare(ModelBuilder m)
    {
        var (lambda, mu, x) = (m.Param("lambda", 1), m.Param("mu", 0.5), m.Stock("X", 1));
        m.Flow("birth", Outside >> x, lambda * x);
        m.Flow("death", x >> Outside, mu * x);
        m.Time(0, 4, step: 0.005);
        m.Output("extinct", x.Is(0));
    }
}
