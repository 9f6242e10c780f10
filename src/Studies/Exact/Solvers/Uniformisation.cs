using MathNet.Numerics.Distributions;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// Carries a distribution forward in time by Jensen's uniformisation, in slabs that each have a rate of their own. Only states
/// that hold some probability are visited or expanded, and what is dropped is summed: nothing is ever subtracted, so every
/// probability is too low by at most that sum, as in the finite state projection of Munsky and Khammash (2006).
/// </summary>
/// <param name="space">The chain.</param>
/// <param name="start">The distribution at time 0.</param>
/// <param name="least">The probability below which a state is dropped.</param>
/// <param name="context">Hears the time that is reached, as a share of <paramref name="span"/>.</param>
/// <param name="span">The whole time that it will be asked to cover.</param>
internal sealed class Uniformisation(StateSpace space, Masses start, double least, StudyContext context, double span)
{
    private const double FewestJumps = 16, MostJumps = 1024;
    private const double MostVisits = 1e11, VisitsBeforeJudging = 2e8;

    private readonly Endings stopping = new();
    private Masses walk = new(), next = new(), sum = new();
    private double rate;
    private double jumps = FewestJumps;
    private double visits;

    /// <summary>The distribution of the replications that have not stopped.</summary>
    public Masses Running { get; private set; } = Copy(start);

    public Endings Stopped { get; } = new();

    /// <summary>The time since the start.</summary>
    public double Now { get; private set; }

    /// <summary>The probability that has been dropped.</summary>
    public double Lost { get; private set; }

    /// <summary>
    /// Goes on to a time. The rest of the way is skipped once it can move no more than <paramref name="slack"/>.
    /// </summary>
    public void Advance(double until, double slack)
    {
        RemoveStopped();
        while (Now < until && Running.Count > 0)
        {
            rate = Math.Max(rate, 1 / (until - Now));
            var (length, before) = (Math.Min(jumps / rate, until - Now), Lost);
            if (!TrySlab(length)) continue;
            Now = length == until - Now ? until : Now + length;
            context.Reached(Now / span);
            RequireHeadway();

            // The flow of probability is a contraction, so no later slab can move more than this one did.
            var rest = Math.Max(Moved() - (Lost - before), 0) * Math.Ceiling((until - Now) / length);
            if (rest > slack) continue;
            (Now, Lost) = (until, Lost + rest);
        }

        Now = until;
    }

    /// <summary>Applies events that are due now.</summary>
    public void Fire(double time, List<int> events)
    {
        sum.Clear();
        foreach (var state in Running.States)
        {
            var mass = Running[state];
            space.Show(state);
            space.Dynamics.After(time, events, weight =>
            {
                if (mass * weight >= least) sum.Add(space.Add(), mass * weight);
                else Lost += mass * weight;
            });
        }

        (Running, sum) = (sum, Running);
    }

    private static Masses Copy(Masses masses)
    {
        var copy = new Masses();
        copy.Add(masses);
        return copy;
    }

    private void RemoveStopped()
    {
        sum.Clear();
        foreach (var state in Running.States)
        {
            space.Expand(state);
            if (space.IsStopped(state)) Stopped.Add(state, Running[state], Now);
            else sum.Add(state, Running[state]);
            rate = Math.Max(rate, space.Exit(state));
        }

        (Running, sum) = (sum, Running);
    }

    // Gives false, with a higher rate for the next try, if it meets a state that is left faster than the slab's rate.
    private bool TrySlab(double length)
    {
        var (exactly, atLeast) = JumpCounts(rate * length);
        double fastest = 0, dropped = 0;
        stopping.Clear();
        sum.Clear();
        walk.Clear();
        walk.Add(Running);
        for (var k = 0; k + 2 < atLeast.Length && walk.Count > 0; k++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            fastest = Math.Max(fastest, Step(k, exactly[k], atLeast, ref dropped));
            if (fastest <= rate) continue;
            (rate, jumps) = (1.5 * fastest, Math.Max(jumps / 2, FewestJumps));
            return false;
        }

        Stopped.Add(stopping, Now);
        (Running, sum, Lost) = (sum, Running, Lost + dropped);
        (rate, jumps) = (1.1 * fastest, Math.Min(2 * jumps, MostJumps));
        return true;
    }

    // One jump of the uniformised chain. What stops at the kth jump does so at an Erlang time, if that is within the slab.
    private double Step(int k, double exactly, double[] atLeast, ref double dropped)
    {
        var (fastest, wait, matters) = (0.0, 1 / rate, atLeast[k]);
        next.Clear();
        foreach (var state in walk.States)
        {
            var mass = walk[state];
            if (mass * matters < least)
            {
                dropped += mass * matters;
                continue;
            }

            if (!space.IsExpanded(state)) space.Expand(state);
            if (space.IsStopped(state))
            {
                var first = mass * k * wait;
                stopping.Add(state, mass * matters, 0, first * atLeast[k + 1], first * (k + 1) * wait * atLeast[k + 2]);
                continue;
            }

            var exit = space.Exit(state);
            if (exit > fastest) fastest = exit;
            sum.Add(state, mass * exactly);
            next.Add(state, mass * (1 - exit * wait));
            var targets = space.Targets(state);
            var rates = space.Rates(state);
            for (var i = 0; i < targets.Length; i++) next.Add(targets[i], mass * wait * rates[i]);
        }

        visits += walk.Count;
        (walk, next) = (next, walk);
        return fastest;
    }

    /// <summary>The Poisson probabilities of exactly k jumps and of at least k, as far as they are above 1e-20.</summary>
    private static (double[] Exactly, double[] AtLeast) JumpCounts(double mean)
    {
        var exactly = new double[(int)(mean + 10 * Math.Sqrt(mean)) + 25];
        var atLeast = new double[exactly.Length + 2];
        for (var k = exactly.Length - 1; k >= 0; k--) atLeast[k] = atLeast[k + 1] + (exactly[k] = Poisson.PMF(mean, k));
        var total = atLeast[0];
        return (Array.ConvertAll(exactly, p => p / total), Array.ConvertAll(atLeast, p => p / total));
    }

    // Just after a slab, the spare vector holds the distribution from before it.
    private double Moved()
    {
        var moved = stopping.Mass.Total;
        foreach (var state in Running.States) moved += Math.Abs(Running[state] - sum[state]);
        foreach (var state in sum.States) moved += Running[state] == 0 ? sum[state] : 0;
        return moved;
    }

    private void RequireHeadway()
    {
        var needed = visits + Running.Count * rate * (span - Now);
        if (visits < VisitsBeforeJudging || needed < MostVisits) return;
        throw new ModelException(
            $"The master equation is past the limit on work: {Say.Count(Running.Count, "likely state")} at rates up to "
            + $"{Say.Number(rate, 2)} would take about {Say.Number(needed, 1)} updates, and the "
            + $"limit is {Say.Number(MostVisits, 1)}. "
            + "Ask for an earlier time or for the long run, or simulate the model with 'run'.");
    }
}
