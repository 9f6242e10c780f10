namespace PoissonPlatform.Kernel.Integration;

/// <summary>The right-hand side of y' = f(t, y).</summary>
internal interface IOdeSystem
{
    /// <summary>Writes f(t, y). A value that is not finite makes an adaptive solver try a shorter step.</summary>
    void Derive(double time, ReadOnlySpan<double> state, Span<double> slope);
}
