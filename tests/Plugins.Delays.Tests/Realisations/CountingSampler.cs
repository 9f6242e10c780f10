namespace PoissonPlatform.Plugins.Delays.Tests;

internal sealed class CountingSampler : ISampler
{
    public int Draws { get; private set; }

    public string Name => "counting";

    public string Description => "Counts its draws.";

    public double MaxMean => Calls.Sampler.MaxMean;

    public double Count(IGenerator generator, ref StreamState stream, double mean, double trials)
    {
        Draws++;
        return Calls.Sampler.Count(generator, ref stream, mean, trials);
    }
}
