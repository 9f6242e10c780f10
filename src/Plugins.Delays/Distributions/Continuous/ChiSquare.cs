namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>chi_square</c>.</summary>
public sealed class ChiSquare() : Family("chi_square", "The sum of squares of df standard normal values.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("df", Domain.Positive), (df, _, _) => new GammaShape(df / 2, 2)),
        Form.Of(new("k", Domain.Positive), (df, _, _) => new GammaShape(df / 2, 2)),
    ];
}
