using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Flows;

/// <summary>Flows that compete for the next event, of which one is chosen in proportion to its rate.</summary>
internal sealed class Alternatives(ReplicationState replication, RandomFlow[] flows)
{
    private readonly Routine rates = replication.Compile(compiler => flows.Select(flow => compiler.CompileRate(flow.Flow.Rate)));

    public RandomFlow[] Flows => flows;

    /// <summary>The running sums of the rates, as of the last <see cref="Refresh"/>.</summary>
    public double[] RunningSums { get; } = new double[flows.Length];

    /// <summary>The slots that decide the rates.</summary>
    public IEnumerable<int> Reads => rates.Reads.Concat(flows.SelectMany(flow => flow.Reads));

    /// <summary>A position in running sums, by its share of their total. One with no share is never chosen.</summary>
    public static int Choose(ReadOnlySpan<double> runningSums, RandomStream stream)
    {
        var pick = Math.Min(stream.Uniform() * runningSums[^1], Math.BitDecrement(runningSums[^1]));
        var chosen = 0;
        while (runningSums[chosen] <= pick) chosen++;
        return chosen;
    }

    /// <summary>Evaluates the rates, and gives their total.</summary>
    public double Refresh()
    {
        var fresh = rates.Run();
        double total = 0;
        for (var f = 0; f < flows.Length; f++) RunningSums[f] = total += flows[f].Effective(fresh[f]);
        return double.IsFinite(total) ? total : throw replication.Fail("the rates of the flows add up to infinity");
    }
}
