namespace PoissonPlatform.Host.Tests.Verbs;

public sealed class MistakeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("rnu SIR", "Did you mean 'run'?")]
    [InlineData("run", "MODEL is missing")]
    [InlineData("run --sede 1 SIR", "There is no option '--sede'. Did you mean '--seed'?")]
    [InlineData("run SIR -n 0", "-n: '0' is not a whole number from 1")]
    [InlineData("run SIR --dt", "--dt")]
    [InlineData("run SIR --method sas", "Did you mean 'ssa'?")]
    [InlineData("run SIR --set p=0,5", "Write decimals with a point")]
    [InlineData("run SIR --set q=1", "'q'")]
    [InlineData("run SIR --sampler inversoin", "Did you mean 'inversion'?")]
    [InlineData("run SIR --plugins nowhere", "there is no folder 'nowhere'")]
    [InlineData("run tpyo.pos", "Did you mean 'typo.pos'?")]
    [InlineData("run typo.pos", "typo.pos:3:16:")]
    [InlineData("run SIR -n 1e12 --out good.csv --out nowhere/x.csv", "--out nowhere/x.csv: there is no folder")]
    [InlineData("run SIR -n 1e12 --out x.cvs", "Did you mean '.csv'?")]
    [InlineData("run SIR --out-paths x.csv", "Add --every")]
    [InlineData("new plugin ../up", "cannot name a plugin")]
    [InlineData("diagram SIR --out good.svg --out x.png", "no plugin writes a model as")]
    [InlineData("convert typo.pos --out x.xml", "typo.pos:3:16:")]
    public void A_mistake_exits_with_2_names_its_cause_and_writes_nothing(string words, string cause)
    {
        scratch.Write("typo.pos", "param rate = 1\nstock X = 5\nflow f: X -> @ rat * X\ntime 0 to 1\n");
        var outcome = scratch.Run(words);

        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", outcome.Error, StringComparison.Ordinal);
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Equal(["typo.pos"], scratch.Entries);
    }

    [Fact]
    public void Check_describes_a_valid_model_and_places_the_mistakes_of_a_wrong_one()
    {
        Assert.Equal(2, scratch.Run("check SIR --json").Succeeded().Json.GetProperty("counts").GetProperty("flows").GetInt32());

        scratch.Write("m.pos", "stock X = 5\nflow f: X -> @ k\n");
        var outcome = scratch.Run("check m.pos --json");
        Assert.Equal((2, 2), (outcome.Code, outcome.Json.GetProperty("problems")[0].GetProperty("line").GetInt32()));
    }

    [Fact]
    public void Check_advises_on_the_method_in_words_and_in_json()
    {
        scratch.Write("m.pos", "stock X = 10\nflow f: X -> @ 0.1 * X\ntime 0 to 10 step 1\n");
        Assert.Contains("Advice: --method ssa.", scratch.Run("check m.pos").Succeeded().Output, StringComparison.Ordinal);

        // The sliced mean is (1 - 0.1 dt)^(10 / dt), which is 1.3% under exp(-1) at 0.25 and 0.6% under at 0.125.
        var advice = scratch.Run("check m.pos --set X=1e6 --json").Succeeded().Json.GetProperty("advice");
        Assert.Equal(("poisson", 0.125), (advice.GetProperty("method").GetString(), advice.GetProperty("dt").GetDouble()));
    }

    [Fact]
    public void Help_has_examples_though_the_model_is_missing() =>
        Assert.Contains("poisson run examples/sir.pos", scratch.Run("run --help").Succeeded().Output, StringComparison.Ordinal);
}
