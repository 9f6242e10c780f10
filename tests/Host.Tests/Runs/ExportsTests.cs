using System.Globalization;
using PoissonPlatform.Host.Tests.Plugins;

namespace PoissonPlatform.Host.Tests.Runs;

public sealed class ExportsTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_option_writes_its_part_of_the_result()
    {
        var outcome = scratch.Run(
            "run SIR -n 20 --until 10 --every 1 --record I --json --out series.csv --out whole.json --out-summary summary.csv "
            + "--out-replications rows.csv --out-paths paths.csv").Succeeded();
        int Rows(string file) => File.ReadAllLines(scratch[file]).Length - 1;

        Assert.Equal((11, 4, 20, 20 * 11), (Rows("series.csv"), Rows("summary.csv"), Rows("rows.csv"), Rows("paths.csv")));
        Assert.Equal(outcome.Output, File.ReadAllText(scratch["whole.json"]));
        Assert.Equal(5, scratch.Entries.Length);
    }

    [Fact]
    public void A_failed_run_exits_with_1_and_leaves_an_earlier_file_as_it_was()
    {
        scratch.Write("m.pos", "stock X = 0\nflow births: -> X @ 1 - t\ntime 0 to 5 step 0.5\n");
        scratch.Write("rows.csv", "earlier");
        var outcome = scratch.Run("run m.pos --out-replications rows.csv");

        Assert.Equal(1, outcome.Code);
        Assert.Matches("births.*time.*replication", outcome.Error);
        Assert.Equal("earlier", File.ReadAllText(scratch["rows.csv"]));
        Assert.Equal(["m.pos", "rows.csv"], scratch.Entries);
    }

    [Fact]
    public void If_one_file_cannot_be_written_none_appears()
    {
        Swappable.Install(scratch["plugins"], 1, "disk");
        var outcome = scratch.Run("run SIR -n 10 --plugins plugins --out first.csv --out second.swap");

        Assert.Equal((1, "error: 'second.swap' could not be written: No space left on device"),
            (outcome.Code, outcome.Error.Trim()));
        Assert.Equal(["plugins"], scratch.Entries);
    }

    [Fact]
    public void A_file_that_the_model_reads_is_not_overwritten()
    {
        scratch.Write("d.csv", "t,d\n0,1\n5,3\n");
        scratch.Write("m.pos", "table d = \"d.csv\"\nlevel x = 0\nflow f: -> x @ d(t)\ntime 0 to 5\n");
        Assert.Equal(2, scratch.Run("run m.pos --out d.csv").Code);
        Assert.Equal("t,d\n0,1\n5,3\n", File.ReadAllText(scratch["d.csv"]));
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void A_signal_stops_the_run_and_leaves_no_file(string signal)
    {
        // A shell starts its background jobs with Ctrl-C ignored, and that is inherited.
        var run = scratch.Start("env", ["--default-signal=INT", Scratch.Poisson,
            .. Scratch.Words("run SIR -n 1e12 --until 0.1 --threads 1 --out-replications rows.csv")]);
        SpinWait.SpinUntil(() => run.HasExited
            || new DirectoryInfo(scratch.Root).GetFiles().Any(draft => draft.Length > 0), TimeSpan.FromMinutes(1));
        Scratch.Finish(scratch.Start("sh", "-c", $"kill -{signal} {run.Id.ToString(CultureInfo.InvariantCulture)}"));
        var outcome = Scratch.Finish(run);

        Assert.Equal((1, "error: Stopped before the end."), (outcome.Code, outcome.Error.Trim()));
        Assert.Empty(scratch.Entries);
    }
}
