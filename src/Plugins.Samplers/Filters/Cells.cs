namespace PoissonPlatform.Plugins.Samplers.Filters;

/// <summary>Draws laid side by side for the filters. A count of NaN is still open.</summary>
internal readonly unsafe struct Cells(double* uniforms, double* means, double* trials, double* counts, nint length)
{
    public readonly double* Uniforms = uniforms, Means = means, Trials = trials, Counts = counts;

    public readonly nint Length = length;
}
