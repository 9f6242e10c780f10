namespace PoissonPlatform.Conformance.SystemDynamics;

/// <summary>
/// StochSD's examples. They come with no results, so each must run as its own tool would and by ode, poisson and ssa, give the
/// same digits after conversion to .pos, and give the answers that theory has for it.
/// </summary>
internal sealed class StochSdModels() : Suite("stochsd", "stochsd")
{
    private const int Replications = 1000;

    // A Poisson step keeps the mean of a linear model, so the tool's own run has Euler's mean, and ssa the exact one.
    private static readonly Answer[] Answers =
    [
        new("Ex-1", null, "X1", 40 * Math.Pow(0.99, 500), 0),
        new("Ex-1", Method.Ode, "X2", 40 * Math.Pow(0.99, 500), 0),
        new("Ex-1", Method.Ssa, "X2", 40 * Math.Exp(-5), Binomial(40, Math.Exp(-5))),
        new("Ex-3", Method.Ssa, "CANCER_G", 9 * (1 - Math.Exp(-4.42 / 11)), Binomial(75, 0.12 * (1 - Math.Exp(-4.42 / 11)))),
        new("Ex-3", Method.Ssa, "CANCER_A", 9 * Erlang3(3 * 4.42 / 11), Binomial(75, 0.12 * Erlang3(3 * 4.42 / 11))),
        new("Ex-5", Method.Ssa, "In_Counter", 600, Math.Sqrt(600)),
        new("Ex-5", Method.Ssa, "QS", 24.0 / 7),
        new("Ex-5", null, "In_Counter", 600, Math.Sqrt(600)),
        new("BATHTUB", null, "BATHTUB", 200 * (1 - Math.Pow(0.985, 50)) * Math.Pow(0.985, 250), 0),
        new("Radioactive_decay.", null, "X", 60 * Math.Pow(1 - 0.1 / 12, 200)),
        new("Radioactive_decay.", Method.Poisson, "X", 60 * Math.Pow(1 - 0.1 / 12, 200)),
        new("Radioactive_decay.", Method.Ssa, "X", 60 * Math.Exp(-20.0 / 12), Binomial(60, Math.Exp(-20.0 / 12))),
        new("Sensi_Example", null, "Xd", 12 * Math.Pow(1 - 0.1 / 12, 200), 0),
        new("Compartment_stoch", Method.Ssa, "COMP_1", 100 * StillInFirst(), Binomial(100, StillInFirst())),
    ];

    public override IEnumerable<Case> Cases(string path) => Directory.GetFiles(path, "*", SearchOption.AllDirectories)
        .Where(file => Path.GetExtension(file) is ".ssd" or ".insightmaker")
        .Order(StringComparer.Ordinal).Select(file => new Case(Path.GetFileNameWithoutExtension(file), () => Run(file)));

    public override string Remark(IReadOnlyList<Outcome> outcomes) =>
        $"Each in four ways and as `.pos`; {Answers.Length} answers from theory at {Replications:N0} replications";

    private static double Binomial(int n, double p) => Math.Sqrt(n * p * (1 - p));

    private static double Erlang3(double x) => 1 - Math.Exp(-x) * (1 + x + x * x / 2);

    // The first entry of the matrix exponential at time 100, for the rates 0.2 there, 0.1 back and 0.05 out.
    private static double StillInFirst()
    {
        var root = Math.Sqrt(0.35 * 0.35 - 4 * 0.01);
        var (slow, fast) = ((root - 0.35) / 2, (-root - 0.35) / 2);
        return ((slow + 0.15) * Math.Exp(100 * slow) - (fast + 0.15) * Math.Exp(100 * fast)) / root;
    }

    private static Outcome Run(string file)
    {
        var model = Product.Read("insightmaker", file);
        var converted = Product.Converted(model, "pos");
        foreach (var method in new Method?[] { null, Method.Ode, Method.Poisson, Method.Ssa })
        {
            var settings = new RunSettings { Method = method, Replications = 2 };
            var (outputs, again) = (Product.Run(model, settings).Outputs, Product.Run(converted, settings));
            if (outputs.FirstOrDefault(output =>
                !double.IsFinite(output.Mean) || again[output.Name].Mean != output.Mean) is { } bad)
                return Outcome.Wrong($"By {method}, {bad.Name} is {bad.Mean}, and {again[bad.Name].Mean} after conversion.");
        }

        foreach (var answers in Answers.Where(each => Path.GetFileName(file).StartsWith(each.File, StringComparison.Ordinal))
            .GroupBy(a => a.Method))
        {
            var result = Product.Run(
                model, new RunSettings { Method = answers.Key, Replications = answers.All(a => a.Sd == 0) ? 2 : Replications });
            if (answers.FirstOrDefault(answer => !answer.Fits(result[answer.Output])) is { } missed)
                return Outcome.Wrong(
                    $"Expected {missed}, but found {result[missed.Output].Mean} with sd {result[missed.Output].Sd}.");
        }

        return Outcome.Passed;
    }

    private sealed record Answer(string File, Method? Method, string Output, double Mean, double? Sd = null)
    {
        // Four standard errors. That of a deviation allows for a kurtosis of up to 8, as small counts have.
        public bool Fits(OutputSummary found) => Math.Abs(found.Mean - Mean) <= 4 * found.Sd / Math.Sqrt(found.Count) + 1e-9
            && (Sd is not { } sd || Math.Abs(found.Sd - sd) <= 4 * sd * Math.Sqrt(7.0 / 4 / found.Count) + 1e-9);
    }
}
