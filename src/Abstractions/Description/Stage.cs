namespace PoissonPlatform;

/// <summary>A place where each member stays for a drawn time. Its name reads as the number of members.</summary>
/// <param name="Name">The name.</param>
/// <param name="Start">The members at the start, who begin their stay then.</param>
/// <param name="Sojourn">The stay: a draw, or any other expression for a fixed time.</param>
public sealed record Stage(string Name, Expr Start, Expr Sojourn) : Declaration(Name)
{
    /// <summary>Where members go afterwards, or null if they leave the model.</summary>
    public string? Target { get; init; }

    /// <summary>The <c>by</c> clause: the name of a delay realisation. The default is <c>buffer</c>.</summary>
    public string? Realisation { get; init; }
}
