namespace PoissonPlatform.Kernel.Tests.Blocks;

public class PluginBoundaryTests
{
    private static RunResult Rigged(string text, Method method) => Simulation.Prepare(
        Plugins.Importers.PosImporter.Parse(text),
        new RunSettings { Sampler = "rigged", Method = method, Replications = 300 },
        Pos.Plugins.With(new RiggedSampler())).Run();

    [Theory]
    [InlineData("")]
    [InlineData("at 1: set Y = Y")]
    public void Every_count_comes_from_the_chosen_sampler(string more)
    {
        var result = Rigged(
            $"stock X = 0\nstock Y = 5\nflow come: -> X @ 1e-9\nflow go: Y -> @ 1e-9\ntime 0 to 10 step 1\n{more}",
                Method.Poisson);
        Assert.Equal((20, 20, 0, 0), (result["X"].Min, result["X"].Max, result["Y"].Min, result["Y"].Max));
    }

    [Theory]
    [InlineData("")]
    [InlineData("at 1: set X = X")]
    public void Every_wait_comes_from_the_chosen_sampler(string more)
    {
        var x = Rigged($"stock X = 0\nflow come: -> X @ 2\ntime 0 to 10.1\n{more}", Method.Ssa)["X"];
        Assert.Equal((40, 40), (x.Min, x.Max));
    }

    private sealed class RiggedSampler : ISampler
    {
        public string Name => "rigged";

        public string Description => "Every count is 2, and every wait a half";

        public double MaxMean => 1e15;

        public double Count(IGenerator generator, ref StreamState stream, double mean, double trials) => 2;

        public double Exponential(IGenerator generator, ref StreamState stream) => 0.5;
    }
}
