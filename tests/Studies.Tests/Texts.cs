namespace PoissonPlatform.Studies.Tests;

/// <summary>The papers' models, as several tests use them.</summary>
internal static class Texts
{
    public const string Sir = """
        param p = 0.0003
        param n = 1000
        stock S = n
        stock I = 1
        stock R = 0
        flow infection: S -> I @ p * S * I
        flow recovery: I -> R @ I / 4
        stop when I == 0
        output size = n - S
        output duration = t

        """;

    public const string Lanchester = """
        stock x = 5
        stock y = 3
        flow x_loss: x -> @ 0.1 * y
        flow y_loss: y -> @ 0.1 * x
        stop when x <= 0 or y <= 0
        output x_wins = y <= 0
        output duration = t

        """;

    public const string Decay = """
        param a = 0.1
        stock X = 10
        flow loss: X -> @ a * X

        """;

    public const string Growth = """
        stock X = 1
        flow birth: -> X @ 0.5 * X

        """;
}
