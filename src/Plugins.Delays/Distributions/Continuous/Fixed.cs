namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>fixed</c>.</summary>
public sealed class Fixed() : Family("fixed", "Always the same value.")
{
    private protected override Form[] Forms =>
    [
        Form.Of(new("value"), (value, _, _) => new UniformShape(value, value)),
    ];
}
