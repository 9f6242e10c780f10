using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Processes;

namespace PoissonPlatform.Kernel.Mechanisms.Processes;

/// <summary>A statistic that entities add to, by Welford's (1962) updates.</summary>
/// <param name="scheduler">The scheduler.</param>
/// <param name="facility">The statistic.</param>
/// <param name="slots">Where its mean, count, sd, least and greatest are shown.</param>
internal sealed class Observations(Scheduler scheduler, Facility facility, int[] slots) : IFacility
{
    private double count;
    private double mean;
    private double squares;
    private double least;
    private double greatest;

    public void Start(double capacity) =>
        (count, mean, squares, least, greatest) = (0, 0, 0, double.PositiveInfinity, double.NegativeInfinity);

    public void Add(double value)
    {
        if (!double.IsFinite(value)) throw scheduler.Fail($"observes {Site.Show(value)} for {Site.Of(facility)}");
        var gap = value - mean;
        mean += gap / ++count;
        squares += gap * (value - mean);
        (least, greatest) = (Math.Min(least, value), Math.Max(greatest, value));
        ReadOnlySpan<double> shown = [mean, count, count > 1 ? Math.Sqrt(squares / (count - 1)) : 0, least, greatest];
        for (var i = 0; i < shown.Length; i++) scheduler.Replication.Write(slots[i], shown[i]);
    }
}
