namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>bernoulli</c>.</summary>
public sealed class Bernoulli() : Family("bernoulli", "1 with probability p, else 0.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("p", Domain.Probability), (p, _, _) => new BinomialShape(1, p)),
    ];
}
