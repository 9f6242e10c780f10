using PoissonPlatform.Examples;
using PoissonPlatform.Plugins.Delays;
using PoissonPlatform.Plugins.Samplers;
using PoissonPlatform.Verification;

namespace PoissonPlatform.Manual.Tests.Snippets;

public class PluginsPage
{
    [Fact]
    public void The_examples_pass_their_checks()
    {
        var checks = new PluginChecks(PluginSet.From(typeof(ExactSampler).Assembly, typeof(BufferRealisation).Assembly));
        checks.Sampler(new CountingSampler()).ThrowUnlessPassed();
        checks.Distribution(new ParetoDistribution(), [5, 2], [3, 0.1]).ThrowUnlessPassed();
    }
}
