namespace PoissonPlatform.Host.Tests.Studies;

public sealed class StudyVerbTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_study_prints_its_json_and_writes_its_plot_and_words()
    {
        var outcome = scratch.Run("exact lanchester --output x --json --out plot.svg --out words.md").Succeeded();
        Assert.Equal(3.544916, outcome.Statistic("x", "mean"), 1e-6);
        Assert.Equal("svg", System.Xml.Linq.XDocument.Load(scratch["plot.svg"]).Root!.Name.LocalName);
        Assert.Contains("| x | 3.544916 |", File.ReadAllText(scratch["words.md"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("exact lanchester --seed 1", "There is no option '--seed'")]
    [InlineData("bias lanchester --level 2", "--level: 2 must be at most 0.5.")]
    [InlineData("compare lanchester --vs-method ssa --out plot.png", "a study writes files that end in")]
    public void A_mistake_is_named_and_nothing_is_written(string words, string cause)
    {
        var outcome = scratch.Run(words);
        Assert.Equal((2, "", 0), (outcome.Code, outcome.Output, scratch.Entries.Length));
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_goes_on_until_it_is_as_precise_as_asked()
    {
        var outcome = scratch.Run("run lanchester --method ssa --seed 1 --precision x=0.02 --json").Succeeded();
        Assert.InRange(
            1.96 * outcome.Statistic("x", "sd") / Math.Sqrt(outcome.Json.GetProperty("replications").GetDouble()), 0.018, 0.02);
        outcome.HasMean("x", 3.544916);
    }
}
