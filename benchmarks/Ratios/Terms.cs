using System.Text.RegularExpressions;

namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>How time grows with the terms of an array model. A ratio of 1 is growth in proportion.</summary>
internal sealed class Terms : IBenchmark
{
    public string Name => "terms";

    public FigureTable Table => FigureTable.Extras;

    public IEnumerable<Row> Run(Bench bench)
    {
        (string Model, string Method, int Small, int Large, int Power, int Replications)[] cases =
            [("ages", "poisson", 50, 100, 2, 256), ("ring", "poisson", 2500, 10_000, 1, 16), ("ring", "ssa", 2500, 10_000, 1, 2)];
        foreach (var (model, method, small, large, power, n) in cases)
        {
            Timing Run(int size)
            {
                var file = Path.Combine(Bench.Scratch, $"{model}{size}.pos");
                File.WriteAllText(file,
                    Regex.Replace(File.ReadAllText(Bench.Model(model)), @"param n = \d+", $"param n = {size}"));
                return bench.Poisson.Run(file, n, null, "--method", method);
            }

            var t = bench.Alternate(() => Run(large), () => Run(small), rounds: 3);
            var perTerm = t.Ratio / Math.Pow((double)large / small, power);
            yield return Row.AtMost($"Time per term, `{model}` by {method}, {large} against {small}", perTerm, 1, t.Times);
        }
    }
}
