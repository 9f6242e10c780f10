using System.Globalization;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>
/// The kernel's outputs and recorded values have the oracle's distributions. For a closer look, <c>POISSON_ORACLE=20</c> in the
/// environment runs twenty times the replications.
/// </summary>
public sealed class OracleTests
{
    private static readonly int Replications =
        2500 * int.Parse(Environment.GetEnvironmentVariable("POISSON_ORACLE") ?? "1", CultureInfo.InvariantCulture);

    public static TheoryData<string, Method?> Cases
    {
        get
        {
            var cases = new TheoryData<string, Method?>();
            foreach (var name in OracleModels.OneLine.Keys.Concat(OracleModels.Mixed.Keys))
            {
                if (name != "forced") cases.Add(name, null);
                cases.Add(name, Method.Ssa);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_kernel_agrees_with_the_oracle(string name, Method? method)
    {
        var text = OracleModels.Text(name);
        var differences = Differences(text, text, method);
        Assert.True(differences.Count == 0, string.Join('\n', differences));
    }

    [Theory]
    [InlineData("plain", null, "beta = 0.8", "beta = 0.86")]
    [InlineData("plain", Method.Ssa, "0.3 * I", "0.33 * I")]
    [InlineData("at", null, "at 2.15", "at 2.5")]
    [InlineData("step", Method.Ssa, "2.2", "2.4")]
    [InlineData("noise", null, "every 1.3", "every 0.5")]
    [InlineData("hospital", null, "capacity 3", "capacity 4")]
    [InlineData("stages in a row", null, "0.7 -> Out by buffer", "0.7 -> Out by entities")]
    [InlineData("competing outflows", null, "step 0.5", "step 0.4")]
    public void A_nearby_model_is_told_apart(string name, Method? method, string right, string wrong)
    {
        var text = OracleModels.Text(name);
        Assert.NotEmpty(Differences(text.Replace(right, wrong, StringComparison.Ordinal), text, method));
    }

    // Each X leaves with the chance 0.2 in a slice, or at the rate 0.4. An M/G/infinity stage holds a Poisson count.
    [Theory]
    [InlineData(false, 0.8 * 0.8 * 0.8 * 0.8)]
    [InlineData(true, 0.44932896411722156)]
    public void The_oracle_agrees_with_theory(bool allBySsa, double survival)
    {
        var model = PosImporter.Parse("""
            stock X = 20
            stage Y for uniform(0, 1) by entities
            stock Z = 0
            flow leave: X -> @ 0.4 * X
            flow enter: -> Y @ 6 by ssa
            flow rise: -> Z @ 3 * t^2
            time 0 to 2 step 0.5
            """);
        var rows = OracleRows(model, allBySsa, new RunShape(["X", "Y", "Z"], [], []));
        double Fit(int column, Func<int, double> probability) => rows.Select(row => row[column]).ToArray().Fit(probability);
        Assert.True(Fit(0, k => MathNet.Numerics.Distributions.Binomial.PMF(survival, 20, k)) > Statistically.Level);
        Assert.True(Fit(1, k => MathNet.Numerics.Distributions.Poisson.PMF(3, k)) > Statistically.Level);
        Assert.True(Fit(2, k => MathNet.Numerics.Distributions.Poisson.PMF(8, k)) > Statistically.Level);
    }

    private static double[][] OracleRows(Model model, bool allBySsa, RunShape shape)
    {
        var sampler = new TextbookSampler(1);
        return [.. Enumerable.Range(0, Replications).Select(_ => new OracleReplication(model, allBySsa, sampler).Run(shape))];
    }

    // The level is shared among a model's columns, so a right kernel fails a case once in ten thousand seeds at most.
    private static List<string> Differences(string kernelText, string oracleText, Method? method)
    {
        var settings = new RunSettings { Replications = Replications, Method = method, Every = 1.25 };
        var simulation = Pos.Prepare(kernelText, settings);
        var shape = simulation.Shape;
        var (kernel, oracle) = (simulation.Rows(), OracleRows(PosImporter.Parse(oracleText), method == Method.Ssa, shape));
        string[] columns =
            [.. shape.Outputs, .. shape.Grid.SelectMany(time => shape.Recorded.Select(name => $"{name} at {time}"))];
        var differences = new List<string>();
        for (var column = 0; column < columns.Length; column++)
        {
            double[] ours = [.. kernel.Select(row => row[column])], theirs = [.. oracle.Select(row => row[column])];
            var p = TwoSample.PValue(ours, theirs);
            if (p >= Statistically.Level / columns.Length) continue;
            differences.Add($"{columns[column]}: p = {p:G2}; mean {ours.Average():G5}, and the oracle's {theirs.Average():G5}");
        }

        return differences;
    }
}
