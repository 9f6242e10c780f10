namespace PoissonPlatform.Conformance.Sbml;

/// <summary>One variable of a stochastic case at one time: what is expected of it, and its value in every replication.</summary>
/// <param name="Name">The variable and the time.</param>
/// <param name="Mu">The expected mean.</param>
/// <param name="Sigma">The expected standard deviation, if the case gives one.</param>
/// <param name="Values">The sample.</param>
internal sealed record Point(string Name, double Mu, double? Sigma, double[] Values)
{
    public const int Replications = 10_000;

    public double Mean => Values.Average();

    public double Sd => Math.Sqrt(MeanOfSquaredDeviations(square => square) * Values.Length / (Values.Length - 1));

    /// <summary>Whether nothing is left to chance, so that the values are compared directly.</summary>
    public bool IsCertain => (Sigma ?? Sd) == 0;

    public bool IsExact => Array.TrueForAll(Values, value => Math.Abs(value - Mu) <= 1e-9 * Math.Max(1, Math.Abs(Mu)));

    public double Kurtosis => MeanOfSquaredDeviations(square => square * square) / Math.Pow(Sd, 4);

    private double MeanOfSquaredDeviations(Func<double, double> term)
    {
        var mean = Mean;
        return Values.Average(value => term((value - mean) * (value - mean)));
    }

    public static List<Point> Sample(SuiteCase each, Model model, RunSettings settings)
    {
        var expected = each.Expected().ToDictionary();
        var (variables, times) = (each.List("variables"), (int)each.Number("steps") + 1);
        var sink = new Columns(times * variables.Length);
        Product.Run(model, settings with { Replications = Replications }, sink);
        return
        [
            .. from v in variables.Index()
               where each.List("output").Contains($"{v.Item}-mean")
               from k in Enumerable.Range(0, times)
               let sigma = expected.GetValueOrDefault($"{v.Item}-sd")?[k]
               select new Point(
                   $"{v.Item}({k})", expected[$"{v.Item}-mean"][k], sigma, sink.Values[k * variables.Length + v.Index]),
        ];
    }

    private sealed class Columns(int count) : IReplicationSink
    {
        public double[][] Values { get; } = [.. Enumerable.Range(0, count).Select(_ => new double[Replications])];

        public void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
        {
            for (var i = 0; i < count; i++) Values[i][replication] = path[i];
        }
    }
}
