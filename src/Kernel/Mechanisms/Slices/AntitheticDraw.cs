using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Mechanisms.Slices;

/// <summary>
/// The counts of one of two flows that mirror each other. Their streams have one key and give one number in each slice,
/// so where one inverts its law at u, the other does at 1 - u.
/// </summary>
internal sealed class AntitheticDraw
{
    private readonly bool isMirror;
    private readonly LaneStreams stream;
    private readonly Law poisson;
    private readonly Law binomial;

    public AntitheticDraw(LaneContext lanes, Flow flow)
    {
        isMirror = string.CompareOrdinal(flow.Name, flow.Coupling!.Flow) > 0;
        stream = new LaneStreams(lanes, $"{(isMirror ? flow.Coupling.Flow : flow.Name)}\nantithetic");
        poisson = BoundDraw.Of(new Draw("poisson", 0) { Place = flow.Place }, lanes.Plan.Plugins).Law;
        binomial = BoundDraw.Of(new Draw("binomial", 0, 0) { Place = flow.Place }, lanes.Plan.Plugins).Law;
    }

    /// <summary>A lane's count, as <see cref="ISampler.Count"/> defines it.</summary>
    public double Count(int lane, double mean, double trials)
    {
        var state = stream[0, lane];
        var uniform = stream.Open(ref state).Uniform();
        stream[0, lane] = state;
        var level = isMirror ? Math.Min(1 - uniform, Math.BitDecrement(1.0)) : uniform;
        return mean == 0 ? 0
            : double.IsFinite(trials) ? binomial.Quantile([trials, mean / trials], level)
            : poisson.Quantile([mean], level);
    }
}
