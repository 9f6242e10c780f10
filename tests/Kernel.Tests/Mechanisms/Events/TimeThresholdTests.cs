using PoissonPlatform.Kernel.Tests.Mechanisms.Levels;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Events;

public class TimeThresholdTests
{
    private const string Beside = "stock A = 0 | flow f: -> A @ 2 | level x = 0 | level y = 0 | time 0 to 4 step 0.1 | ";

    /// <summary>The path of x, at 0, 1, 2, 3 and 4.</summary>
    [Theory]
    [InlineData("when t >= 3: set x = 1", "0 0 0 1 1")]
    [InlineData("when t > 3: set x = 1", "0 0 0 0 1")]
    [InlineData("when 1 < t: set x = x + 1 | when 2 <= t: set x = 3 * x", "0 0 3 3 3")]
    [InlineData("when t > 2: set x = 2 * x | at 2: set x = 1 | when t > 2: set x = x + 1", "0 0 1 3 3")]
    [InlineData("when t >= 4: set x = 1 | when t > 4: set x = 2", "0 0 0 0 1")]
    [InlineData("when t > 0: set x = 1 | when t > -1: set x = 2", "0 1 1 1 1")]
    [InlineData("when t > 1.5: set y = 1 | when y > 0: set x = t", "0 0 1.5 1.5 1.5")]
    [InlineData("param c = 3 | at 1: set c = 1.5 | when t >= c: set x = t", "0 0 1.5 1.5 1.5")]
    public void A_threshold_fires_when_the_time_passes_it(string events, string path)
    {
        foreach (var method in (Method[])[Method.Ode, Method.Poisson, Method.Ssa])
        {
            var result = Lines.Run(Beside + events, new() { Method = method, Every = 1, Replications = 9 });
            Assert.Equal(path,
                string.Join(' ', result.Series!["x"].Mean.Select(x => FormattableString.Invariant($"{x:0.#########}"))));
        }
    }

    [Fact]
    public void Events_that_tie_keep_the_values_of_their_trigger()
    {
        var model = PosImporter.Parse((Beside + "when t >= 1: set y = 5 | when t >= 1: set x = y + 1").Replace('|', '\n'));
        model = model with { Events = [.. model.Events.Select(e => e with { ValuesFromTrigger = true })] };
        Assert.Equal(1, Pos.Prepare(model, new() { Replications = 9 }).Run()["x"].Mean);
    }
}
