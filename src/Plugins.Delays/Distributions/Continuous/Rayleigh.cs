namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>rayleigh</c>.</summary>
public sealed class Rayleigh() : Family("rayleigh", "The length of a vector of two normal values.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("scale", Domain.Positive), (scale, _, _) => new WeibullShape(2, scale * Math.Sqrt(2))),
        Form.Of(new("sigma", Domain.Positive), (scale, _, _) => new WeibullShape(2, scale * Math.Sqrt(2))),
    ];
}
