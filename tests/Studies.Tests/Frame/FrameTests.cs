using PoissonPlatform.Charts;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Studies.Tests.Frame;

public class FrameTests
{
    private const string Decay = "stock X = 20\nflow loss: X -> @ X by ssa\ntime 0 to 1";

    private enum Layout { Grid, LatinHypercube }

    [Fact]
    public void One_declaration_gives_the_flag_the_key_the_choices_and_the_default()
    {
        var options = StudyOption.Of<Options>();
        Assert.Equal(["--max-states", "--layout", "--output", "--version"], options.Select(option => option.Flag));
        Assert.Equal(("max_states", "100", OptionKind.Whole), (options[0].Key, options[0].Default, options[0].Kind));
        Assert.Equal<string>(["grid", "latin-hypercube"], options[1].Choices);
    }

    [Fact]
    public void Words_become_the_options_record()
    {
        var options = Read(("max_states", "1e3"), ("layout", "Latin-Hypercube"), ("output", "S[a,b], I"), ("version", "1.2"));
        Assert.Equal((1000, Layout.LatinHypercube, new Version(1, 2)), (options.MaxStates, options.Layout, options.Version));
        Assert.Equal<string>(["S[a,b]", "I"], options.Output);
    }

    [Theory]
    [InlineData("max_states", "0", "--max-states: 0 must be at least 1.")]
    [InlineData("max_states", "1.5", "not a whole number")]
    [InlineData("layout", "gird", "Did you mean 'grid'?")]
    [InlineData("max_state", "1", "Did you mean 'max_states'?")]
    public void A_wrong_option_is_named(string key, string word, string cause) =>
        Assert.Contains(cause, Assert.Throws<ModelException>(() => Read((key, word))).Message, StringComparison.Ordinal);

    [Fact]
    public void A_result_is_json_keyed_by_name()
    {
        var json = new Means().Of(Decay, new() { Replications = 10 }).ToReport().Json;
        Assert.Equal("""{"X":{"mean":"NaN","ci95":[1,"Infinity"]}}""", json["outputs"]!.ToJsonString());
        Assert.Equal(("means", 1, "Done."), ((string)json["study"]!, (int)json["seed"]!, (string)json["answer"]![0]!));
    }

    [Fact]
    public void Ranges_run_side_by_side_give_the_rows_of_one_ensemble()
    {
        var whole = new Trial(PosImporter.Parse(Decay), new() { Seed = 1, Replications = 80, Threads = 2 }) { KeepsRows = true };
        var parts = Enumerable.Range(0, 8)
            .Select(i => whole with { First = 10 * i, Settings = whole.Settings with { Replications = 10 } });
        Assert.Equal(Desk.Context.Run(whole).Rows!["X"], Desk.Context.Run([.. parts]).SelectMany(part => part.Rows!["X"]));
    }

    private static Options Read(params (string Key, string Word)[] words) =>
        new OptionWords(words.ToDictionary(pair => pair.Key, pair => new[] { pair.Word }), null!, null!).Read<Options>();

    private sealed record Options
    {
        [Option("A limit.", Min = 1)]
        public int MaxStates { get; init; } = 100;

        [Option("A design.")]
        public Layout? Layout { get; init; }

        [Option("Some names.")]
        public ImmutableArray<string> Output { get; init; } = [];

        [Option("Something that parses itself.")]
        public Version? Version { get; init; }
    }

    private sealed record Part(string Name, double Mean, Interval Ci95) : INamed;

    private sealed record Result(ImmutableArray<Part> Outputs) : StudyResult
    {
        private protected override IEnumerable<string> Answer() => ["Done."];

        private protected override IEnumerable<ReportTable> Tables() => [];

        private protected override Chart Plot() => new("", []);
    }

    private sealed class Means() : Study<Options, Result>("means", "")
    {
        internal override ImmutableArray<string> Examples => [];

        private protected override Result Investigate(Model model, RunSettings settings, Options options, StudyContext context) =>
            new([new("X", double.NaN, new(1, double.PositiveInfinity))]);
    }
}
