namespace PoissonPlatform.Host.Tests.Verbs;

public sealed class WritingVerbTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_model_converted_to_sbml_and_back_gives_the_same_results()
    {
        scratch.Write("decay.pos", "stock X = 40\nflow loss: X -> @ 0.3 * X\ntime 0 to 2 step 0.1\n");
        scratch.Run("convert decay.pos --out decay.xml").Succeeded();
        scratch.Write("back.pos", scratch.Run("convert decay.xml").Succeeded().Output);
        double Mean(string file) =>
            scratch.Run($"run {file} --method ssa --until 2 -n 500 --seed 1 --json").Statistic("X", "mean");
        Assert.Equal(Mean("decay.pos"), Mean("back.pos"));
    }

    [Fact]
    public void A_diagram_is_written_in_the_format_of_each_ending()
    {
        scratch.Run("diagram SIR --out a.svg --out b.dot --out c.mmd --method ssa").Succeeded();
        Assert.Contains("data-mechanism=\"ssa\"", File.ReadAllText(scratch["a.svg"]));
        Assert.StartsWith("digraph", File.ReadAllText(scratch["b.dot"]));
        Assert.StartsWith("flowchart", File.ReadAllText(scratch["c.mmd"]));
    }
}
