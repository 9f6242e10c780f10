using System.Diagnostics;
using static PoissonPlatform.Plugins.Importers.Tests.Sbml.SbmlText;

namespace PoissonPlatform.Plugins.Importers.Tests.Sbml;

public class SbmlWriterTests
{
    private const string Python = "/usr/bin/python3";

    private const string Epidemic = """
        # An epidemic with <b>text</b> & more.
        param beta = 0.002
        stock S = 200
        stock I = 3
        level cost = 0
        flow infection: S + I -> 2 I @ beta * S * I by ssa
        flow recovery: I -> @ 0.2 * I by ssa
        flow care: -> cost @ I
        at 4: move 300 from S
        time 0 to 10
        stop when I == 0
        output size = total(infection)
        output worst = peak(I) + size
        """;

    private const string Functions = """
        param p = 1
        param q = 2 * p
        param small = 1e-20
        level x = 1
        level y = q
        stock n = 0
        table f = (0, 1), (2, 5), (3, -1)
        table g = (1, 2), (2.5, 7) steps
        flow a: -> x @ f(t) + g(t) + step(2, 1.5) + ramp(1, 2) + q + (x > 3) + small
        flow b: (p / 2) y -> @ mod(t, 1.5) + round(1 - t) + atan2(1 - t, t - 2) + lag(t + y, 1) + lag(y, 2, 5) + initial(x)
            + if(p - 1, 1, dt)
        every 0.7 from 0.2: set n = n + 1
        when n >= 3 and not x < 0: set p = 4
        time 0 to 4 step 0.5
        method ode
        """;

    private const string Draws = """
        dim sex = female, male
        level a[sex] = exponential(4)
        level `räv 1` = gamma(2, 6) + erlang(3, 2) + lognormal(2, 1) + weibull(1, 3) + discrete_uniform(1, 3)
            + truncated(exponential(2), 1, 1 / 0)
        noise tau = uniform(1, 3) every 0.5
        flow f: -> a[male] @ tau
        time 0 to 1
        """;

    private static readonly Model Imported = Import(
        Compartment(2), Species("A", 4), Species("B", 1), Species("C", 0), Rate("V", "1"), Rate("B", "A"),
            Always("C", "(times 2 A)"),
        Reaction("A", "", "(minus A 1)"), Event("(gt @time 0.5)", "A=3", "1"));

    [Theory]
    [InlineData(Epidemic, 0)]
    [InlineData(Functions, 1e-5)]
    public void A_model_that_is_written_and_read_back_gives_the_same_results(string text, double tolerance)
    {
        var model = PosImporter.Parse(text);
        var (before, after) = (Run(model), Run(Read(Write(model))));
        Assert.Equal(before.Method, after.Method);
        Assert.All(before.Outputs, output => Assert.Equal(output.Mean, after[output.Name].Mean, tolerance));
        static RunResult Run(Model model) => model.Prepare(new() { Replications = 20 }).Run();
    }

    [Fact]
    public void Draws_keep_their_meaning_in_the_packages_arguments()
    {
        var result = Read(Write(PosImporter.Parse(Draws))).Prepare(new() { Replications = 4000 }).Run();
        Statistically.Equal(4, result["a_female"]);
        Statistically.Equal(4 + 2, result["a_male"]);
        Statistically.Equal(6 + 2 + 2 + 3 + 2 + 3, result["r_v_1"]);
    }

    [Fact]
    public void Imported_species_keep_their_compartments()
    {
        var settings = new RunSettings { Until = 3, Every = 1, Record = ["A", "[A]", "B", "[B]", "C", "[C]", "V", "J"] };
        var (before, after) = (Imported.Prepare(settings).Run().Series!, Read(Write(Imported)).Prepare(settings).Run().Series!);
        Assert.All(before.Tracks, track => Assert.Equal(track.Mean, after[track.Name].Mean, (a, b) => double.Abs(a - b) < 1e-6));
    }

    [Fact]
    public void A_file_of_the_first_version_of_our_annotations_still_opens()
    {
        var model = Read(System.IO.File.ReadAllText(Checkout.File("tests/Plugins.Importers.Tests/Sbml/annotated-v1.xml")));
        Assert.Equal((StateKind.Stock, FlowTiming.Ssa, null), (model.States[0].Kind, model.Flows[0].Timing, model.Method));
        Assert.Equal(("10", "X == 0", "peak(X)"), ($"{model.Time.End}", $"{model.StopWhen}", $"{model.Outputs[0].Value}"));
    }

    [Theory]
    [InlineData("stage I = 1 for 3", "'I'.*stages")]
    [InlineData("queue Q servers 1 service 1", "'Q'.*queues")]
    [InlineData("let x = smooth(t, 2)", "'x'.*smooth")]
    [InlineData("let x = normal(0, 1)", "'x'.*normal")]
    [InlineData("level x = triangular(0, 1, 2)", "'x'.*triangular")]
    [InlineData("time 1 to 2", "starts at time 0")]
    public void What_SBML_cannot_hold_is_refused_by_name_and_nothing_is_written(string text, string cause)
    {
        var file = new MemoryStream();
        Assert.Matches(cause, Assert.Throws<ModelException>(() => new SbmlWriter().Write(PosImporter.Parse(text), file)).Message);
        Assert.Equal(0, file.Length);
    }

    // Debian builds libSBML without the distrib package, so no file here draws.
    [LibSbmlFact]
    public void An_independent_reader_finds_no_error_in_what_we_write()
    {
        List<string> files = [.. new[] { Epidemic, Functions }.Select(text => Write(PosImporter.Parse(text))), Write(Imported)];
        files.Add(files[0].Replace("<ci>beta</ci>", "<ci>absent</ci>"));
        var verdicts = RunPython(Checkout.File("tests/readers/validate_sbml.py"), string.Join('\0', files)).Split('\n');
        Assert.Equal(["3 species, 3 reactions:", "3 species, 2 reactions:", "3 species, 5 reactions:"], verdicts[..3]);
        Assert.Contains("absent", verdicts[3]);
    }

    private static string RunPython(string script, string input)
    {
        using var python = Process.Start(
            new ProcessStartInfo(Python, [script]) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        python.StandardInput.Write(input);
        python.StandardInput.Close();
        return python.StandardOutput.ReadToEnd();
    }

    private sealed class LibSbmlFactAttribute : FactAttribute
    {
        public LibSbmlFactAttribute()
        {
            const string packages = "/usr/lib/python3/dist-packages";
            if (!System.IO.File.Exists(Python) || !Directory.Exists(packages)
                || Directory.GetFileSystemEntries(packages, "libsbml*").Length == 0)
                Skip = "libSBML is not installed. On Debian, run: apt-get install python3-sbml5";
        }
    }
}
