using PoissonPlatform.Host.Tests.Plugins;

namespace PoissonPlatform.Host.Tests.Verbs;

public sealed class AuthorsPathTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_new_plugin_builds_passes_its_tests_and_runs_outside_the_checkout()
    {
        scratch.Run("new plugin my-model").Succeeded();
        Assert.Equal(2, scratch.Run("new plugin my-model").Code);

        // A server that outlived the build would hold the pipes open.
        var tests = Scratch.Finish(scratch.Start("dotnet",
            Scratch.Words("test my-model --disable-build-servers -m:1 -p:RunAnalyzers=false -p:NuGetAudit=false")));
        Assert.Matches("Passed: +2,", tests.Succeeded().Output);
        scratch.Run("run my-model --plugins my-model -n 1000 --seed 1 --json").HasMean("population", 20);
    }

    [Fact]
    public void The_examples_work_together_in_one_run()
    {
        scratch.Write("pair.chain", "a 10 1\nb 0 0\n");
        var outcome = scratch.Run(
            "run pair.chain --until 1 --method poisson --dt 0.125 --sampler counting --generator splitmix64 "
            + "-n 2000 --seed 1 --out m.means --json --plugins",
            Scratch.Examples);

        outcome.HasMean("a", 10 * Math.Pow(1 - 0.125, 8));
        Assert.StartsWith("a = 3.", File.ReadAllText(scratch["m.means"]), StringComparison.Ordinal);
        scratch.Run("run example_decay -n 500 --seed 1 --json --plugins", Scratch.Examples)
            .HasMean("atoms", 100 * Math.Pow(1 - 0.001, 1000));
    }

    [Fact]
    public void The_examples_pass_their_checks_and_a_rigged_plugin_fails()
    {
        var verified = scratch.Run("plugins --verify --json --plugins", Scratch.Examples).Json.GetProperty("verified")
            .EnumerateArray();
        Assert.Equal(
            ["counting", "pareto", "sorted", "splitmix64"],
            verified.Where(one => one.GetProperty("checks").GetInt32() > 0 && one.GetProperty("failures").GetArrayLength() == 0)
                .Select(one => one.GetProperty("name").GetString()).Order(StringComparer.Ordinal));

        Swappable.Install(scratch["rigged"], 1);
        var rigged = scratch.Run("plugins --verify --plugins rigged");
        Assert.Equal(1, rigged.Code);
        Assert.Contains("swap: FAILED", rigged.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_broken_plugin_is_listed_with_its_reason_and_does_not_stop_a_run()
    {
        scratch.Write("mine/broken.dll", "not code");
        var refused = scratch.Run("plugins --plugins mine --json").Succeeded().Json.GetProperty("refused").EnumerateArray();
        Assert.Contains(refused, one => one.GetProperty("reason").GetString() == "broken.dll is not a .NET assembly.");
        Assert.Contains("'broken.dll' was refused", scratch.Run("run SIR -n 10 --plugins mine").Succeeded().Error,
            StringComparison.Ordinal);
    }

    [Fact]
    public void The_library_example_runs_without_the_host()
    {
        var build = Path.GetRelativePath(Checkout.File("tests/Host.Tests"), AppContext.BaseDirectory);
        var output = Scratch.Finish(
            scratch.Start("dotnet", Checkout.File($"examples/library/{build}/PoissonPlatform.Library.dll"))).Succeeded().Output;

        // The survivors are Binomial(100, 1 / e), whose sd is 4.82.
        Assert.Equal(100 / Math.E, double.Parse(output.Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture),
            4 * 0.0482);
    }
}
