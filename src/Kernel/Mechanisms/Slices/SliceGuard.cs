using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Slices;

/// <summary>Draws the counts of one slice so that no source is overdrawn. docs/method.md gives the rule and its bound.</summary>
internal sealed class SliceGuard
{
    /// <summary>
    /// A stock of at least twice its expected loss plus this many firings is overdrawn with a chance under 1e-17.
    /// </summary>
    public const double Margin = 32;

    /// <summary>A demand counts as too large only if it passes the supply by more than rounding.</summary>
    public const double Rounding = 1 + 1e-9;

    private readonly ReplicationState replication;
    private readonly RandomFlow[] flows;
    private readonly AntitheticDraw?[] antithetic;
    private readonly Guard guard;
    private readonly int[] sources;
    private readonly double[] demand;
    private readonly double[] largestNeed;
    private readonly double[] left;
    private readonly double[] expected;

    public SliceGuard(ReplicationState replication, RandomFlow[] flows)
    {
        (this.replication, this.flows, guard) = (replication, flows, replication.Plan.Settings.Guard);
        sources = [.. flows.SelectMany(flow => flow.Sources).Select(leg => leg.Compartment.Slot).Distinct()];
        Streams = [.. flows.Select(flow => replication.Streams.Open(flow.Site.Key))];
        antithetic = [.. flows.Select(flow => flow.Flow.Coupling is null ? null : new AntitheticDraw(replication, flow.Flow))];
        var slots = replication.Values.Length;
        (demand, largestNeed, left, expected) = (new double[slots], new double[slots], new double[slots], new double[slots]);

        if (guard == Guard.None && flows.FirstOrDefault(flow => flow.Flow.Sources.Any(IsHeld)) is { } draining)
            throw new ModelException($"{draining.Site} draws from a stage or queue, which cannot go negative. Use --guard clamp.",
                draining.Flow.Place);
    }

    /// <summary>The stream of each flow.</summary>
    public int[] Streams { get; }

    /// <summary>A flow's mean count, given its rate times a length of time.</summary>
    public double Mean(int f, double scaledRate, double length)
    {
        if (guard != Guard.None) return flows[f].Effective(scaledRate, length);
        flows[f].CanFire();
        return double.IsFinite(scaledRate) ? scaledRate : throw flows[f].BadRate(scaledRate);
    }

    /// <summary>Draws a count for each flow, in name order, against the sources as they stand now.</summary>
    public void Draw(Span<double> means, Span<double> counts, double length)
    {
        Cap(means, length);
        foreach (var slot in sources) left[slot] = expected[slot] = replication.Values[slot];
        for (var f = 0; f < flows.Length; f++)
        {
            var (mean, capacity, isTight) = (means[f], double.PositiveInfinity, false);
            foreach (var leg in flows[f].Sources)
            {
                if (leg.Take == 0 || guard == Guard.None) continue;
                var slot = leg.Compartment.Slot;
                capacity = Math.Min(capacity, leg.Capacity(left[slot]));
                if (guard == Guard.Clamp || replication.Values[slot] >= 2 * demand[slot] + Margin * largestNeed[slot]) continue;

                // Scaling by what earlier flows really left, over what they were expected to, makes the split multinomial.
                isTight = true;
                mean *= expected[slot] > 0 ? left[slot] / expected[slot] : 0;
            }

            var count = isTight ? Count(f, Math.Min(mean, capacity), capacity) : Count(f, mean, double.PositiveInfinity);
            counts[f] = Math.Min(count, capacity);
            foreach (var leg in flows[f].Sources)
            {
                left[leg.Compartment.Slot] -= leg.Take * counts[f];
                expected[leg.Compartment.Slot] -= leg.Take * means[f];
            }
        }
    }

    /// <summary>Lowers the means that ask for more than their sources hold, and notes each such case for a warning.</summary>
    public void Cap(Span<double> means, double length)
    {
        foreach (var slot in sources) demand[slot] = largestNeed[slot] = 0;
        for (var f = 0; f < flows.Length; f++)
        {
            if (!flows[f].CanFire() && guard != Guard.None) means[f] = 0;
            if (means[f] < 0)
            {
                replication.Incidents.Note(Incident.NegativeMean, flows[f].Flow.Name);
                means[f] = 0;
            }

            foreach (var leg in flows[f].Sources)
            {
                if (leg.Take == 0) continue;
                demand[leg.Compartment.Slot] += leg.Take * means[f];
                largestNeed[leg.Compartment.Slot] = Math.Max(largestNeed[leg.Compartment.Slot], leg.Need);
            }
        }

        for (var f = 0; f < flows.Length; f++)
        {
            if (guard == Guard.None || means[f] == 0 || Excess(flows[f], means[f]) is not (> Rounding and var excess)) continue;
            replication.Incidents.Note(Incident.StepTooLong, flows[f].Flow.Name, excess / length);
            if (guard == Guard.Mean) means[f] /= excess;
        }
    }

    public void CountNegativeStocks()
    {
        if (guard != Guard.None) return;
        foreach (var slot in sources)
        {
            if (replication.Values[slot] < 0)
                replication.Incidents.Note(Incident.NegativeStock, replication.Plan.Scope.SlotNames[slot]);
        }
    }

    /// <summary>Refuses a mean that the chosen sampler cannot draw exactly.</summary>
    public void CheckRange(int f, double mean)
    {
        var sampler = replication.Streams.Sampler;
        if (mean <= sampler.MaxMean) return;
        throw flows[f].Fail(
            $"has a mean of {Site.Show(mean)} in one step, past the range of the sampler '{sampler.Name}', "
            + $"which ends at {Site.Show(sampler.MaxMean)}");
    }

    private bool IsHeld(Term term) => replication.Plan.Scope[term.State] is Stage or ServiceQueue;

    /// <summary>The greatest total probability of leaving, over a flow's sources.</summary>
    private double Excess(RandomFlow flow, double mean)
    {
        double excess = 0;
        foreach (var leg in flow.Sources)
        {
            if (leg.Take == 0) continue;
            var content = leg.Compartment.Content;
            excess = Math.Max(excess, Math.Max(demand[leg.Compartment.Slot] / content, mean / leg.Capacity(content)));
        }

        return excess;
    }

    private double Count(int f, double mean, double trials)
    {
        CheckRange(f, mean);
        if (antithetic[f] is { } mirrored) return mirrored.Count(mean, trials);
        var streams = replication.Streams;
        return streams.Sampler.Count(streams.Generator, ref streams.State(Streams[f]), mean, trials);
    }
}
