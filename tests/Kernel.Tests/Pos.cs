using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Kernel.Tests;

/// <summary>Runs model text with the built-in plugins. Unless a test says otherwise, the seed is 1.</summary>
internal static class Pos
{
    public static PluginSet Plugins { get; } = PluginSet.From(
        System.Reflection.Assembly.Load("PoissonPlatform.Plugins.Samplers"),
            System.Reflection.Assembly.Load("PoissonPlatform.Plugins.Delays"));

    public static Simulation Prepare(string text, RunSettings? settings = null) => Prepare(PosImporter.Parse(text), settings);

    public static Simulation Prepare(Model model, RunSettings? settings = null) =>
        Simulation.Prepare(model, (settings ?? new()) with { Seed = settings?.Seed ?? 1 }, Plugins);

    public static RunResult Run(string text, RunSettings? settings = null) => Prepare(text, settings).Run();

    public static RunResult Run(string text, long replications, Method? method = null, double? dt = null) =>
        Run(text, new RunSettings { Replications = replications, Method = method, Dt = dt });

    /// <summary>Every replication's outputs, followed by its path.</summary>
    public static List<double[]> Rows(this Simulation simulation)
    {
        var sink = new RowSink();
        simulation.Run(new RunControl { Sink = sink });
        return sink.Rows;
    }

    /// <summary>One output of every replication.</summary>
    public static double[] Sample(this Simulation simulation, string output)
    {
        var column = simulation.Shape.Outputs.IndexOf(output);
        return [.. simulation.Rows().Select(row => row[column])];
    }

    /// <summary>The chi-square p-value of counts against the probabilities of 0, 1, 2 and so on.</summary>
    public static double Fit(this double[] counts, Func<int, double> probability)
    {
        var observed = new double[(int)counts.Max() + 2];
        foreach (var count in counts) observed[(int)count]++;
        var expected = observed.Select((_, k) => probability(k) * counts.Length).ToArray();
        expected[^1] = Math.Max(counts.Length - expected[..^1].Sum(), 0);
        return Statistically.ChiSquare(observed, expected);
    }

    private sealed class RowSink : IReplicationSink
    {
        public List<double[]> Rows { get; } = [];

        public void Add(long replication, ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
        {
            Assert.Equal(Rows.Count, replication);
            Rows.Add([.. outputs, .. path]);
        }
    }
}
