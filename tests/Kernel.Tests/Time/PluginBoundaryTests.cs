namespace PoissonPlatform.Kernel.Tests.Time;

public class PluginBoundaryTests
{
    // Each line brings another part of the clock, or of a lane's calendar, into play.
    private static readonly string[] Lines =
    [
        "",
        "at 1.5: set Z = 1",
        "when X > 3: set Z = 1",
        "level x = 1\nflow fade: x -> @ x",
        "level x = 1\nflow fade: x -> @ x^2",
        "queue Q service 1\nevery 2: move 1 to Q",
        "stage B = 3 for 2",
        "level x = 0\nflow echo: -> x @ lag(X, 1)",
    ];

    public static IEnumerable<object[]> Settings => Lines.SelectMany(line => new object[][] { [line, 1], [line, 300] });

    private static RunResult Rigged(string text, Method method, long replications, SsaAlgorithm? ssa = null,
        bool coupled = false) =>
        Simulation.Prepare(
            Plugins.Importers.PosImporter.Parse($"param Z = 0\n{text}"),
            new RunSettings { Sampler = "rigged", Method = method, Replications = replications, Ssa = ssa, Coupled = coupled },
            Pos.Plugins.With(new RiggedSampler())).Run();

    [Theory, MemberData(nameof(Settings))]
    public void Every_count_comes_from_the_chosen_sampler(string more, long replications)
    {
        var result = Rigged(
            $"stock X = 0\nstock Y = 5\nflow come: -> X @ 1e-9\nflow go: Y -> @ 1e-9\ntime 0 to 10 step 1\n{more}",
            Method.Poisson, replications);
        Assert.Equal((20, 20, 0, 0), (result["X"].Min, result["X"].Max, result["Y"].Min, result["Y"].Max));
    }

    [Theory, MemberData(nameof(Settings))]
    public void Every_wait_comes_from_the_chosen_sampler(string more, long replications)
    {
        var x = Rigged($"stock X = 0\nflow come: -> X @ 2\ntime 0 to 10.1\n{more}", Method.Ssa, replications)["X"];
        Assert.Equal((40, 40), (x.Min, x.Max));
    }

    // The rates are 2 all through the run, so no candidate is rejected.
    [Theory]
    [InlineData("2", Method.Ssa, SsaAlgorithm.Rejection, false)]
    [InlineData("2", Method.Ssa, null, true)]
    [InlineData("2", Method.Entities, null, false)]
    [InlineData("2", Method.Markov, null, false)]
    [InlineData("if(t < 99, 2, 0)", Method.Ssa, null, false)]
    [InlineData("if(t < 99, 2, 0)", Method.Ssa, null, true)]
    [InlineData("min(2, x)", Method.Ssa, null, false)]
    public void Every_algorithm_takes_its_waits_from_it(string rate, Method method, SsaAlgorithm? ssa, bool coupled)
    {
        var text = $"stock X = 0\nlevel x = 3\nflow rise: -> x @ 1\nflow come: -> X @ {rate}\ntime 0 to 10.1";
        var x = Rigged(text, method, 20, ssa, coupled)["X"];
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
