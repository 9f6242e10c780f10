using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Slices;

/// <summary>
/// The counts of one of two flows that mirror each other. Their streams have one key and give one number in each slice,
/// so where one inverts its law at u, the other does at 1 - u.
/// </summary>
internal sealed class AntitheticDraw
{
    private readonly ReplicationState replication;
    private readonly bool isMirror;
    private readonly int stream;
    private readonly Law poisson;
    private readonly Law binomial;

    public AntitheticDraw(ReplicationState replication, Flow flow)
    {
        (this.replication, isMirror) = (replication, string.CompareOrdinal(flow.Name, flow.Coupling!.Flow) > 0);
        stream = replication.Streams.Open($"{(isMirror ? flow.Coupling.Flow : flow.Name)}\nantithetic");
        poisson = BoundDraw.Of(new Draw("poisson", 0) { Place = flow.Place }, replication.Plan.Plugins).Law;
        binomial = BoundDraw.Of(new Draw("binomial", 0, 0) { Place = flow.Place }, replication.Plan.Plugins).Law;
    }

    /// <inheritdoc cref="ISampler.Count"/>
    public double Count(double mean, double trials)
    {
        var uniform = replication.Streams[stream].Uniform();
        var level = isMirror ? Math.Min(1 - uniform, Math.BitDecrement(1.0)) : uniform;
        return mean == 0 ? 0
            : double.IsFinite(trials) ? binomial.Quantile([trials, mean / trials], level)
            : poisson.Quantile([mean], level);
    }
}
