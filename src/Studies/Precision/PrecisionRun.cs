using System.Diagnostics;
using PoissonPlatform.Kernel;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Precision;

/// <summary>
/// Runs replications in rounds until intervals are as narrow as asked. A round's size comes from the merged tally alone, so
/// the stopping point does not depend on threads or machines, and the result is that of a plain run of the same size.
/// </summary>
/// <param name="simulation">What to run.</param>
/// <param name="goals">The widths. One that names no output is for the declared outputs, or else for the states.</param>
public sealed class PrecisionRun(Simulation simulation, IEnumerable<PrecisionGoal> goals)
{
    /// <summary>The most replications, unless another number is given.</summary>
    internal const long UsualMost = 1_000_000_000;

    /// <summary>The first round is large enough for the spread of a skewed output to show.</summary>
    private const long FirstRound = 1000;

    /// <summary>An output that has not varied may only be rare, so it is not trusted before this many.</summary>
    private const long TrustedWhenConstant = 100_000;

    private readonly List<PrecisionGoal> each = PrecisionGoal.ForEach(goals, simulation.Shape.Outputs, Declared(simulation));

    /// <summary>The most replications.</summary>
    public long MaxReplications { get; init; } = UsualMost;

    /// <summary>Runs until every goal is met, or warns of those that were not.</summary>
    public RunResult Run(RunControl? control = null)
    {
        control ??= new();
        var began = Stopwatch.GetTimestamp();
        var first = Math.Min(simulation.IsRandom ? FirstRound : 1, MaxReplications);
        var tally = simulation.RunRange(0, first, control with { Progress = null });
        var result = simulation.Finish(tally);
        while (simulation.IsRandom && Math.Min(Needed(result), MaxReplications) is var needed && needed > tally.Count)
        {
            // Growing by bounded factors lets a better estimate of the spread correct a poor one.
            var next = (long)Math.Min(Math.Clamp(1.05 * needed, 1.1 * tally.Count, 10.0 * tally.Count), MaxReplications);
            var share = new StudyContext(new()) { Progress = control.Progress }.Part(
                tally.Count / needed, Math.Min(next / needed, 1));
            tally.Merge(simulation.RunRange(tally.Count, next - tally.Count, control with { Progress = share.Progress }));
            result = simulation.Finish(tally);
        }

        return result with
        {
            Settings = result.Settings with { Replications = tally.Count },
            Warnings = [.. result.Warnings, .. simulation.IsRandom
                ? each.Select(goal => Warning(goal, result)).OfType<string>()
                : []],
            SimulateSeconds = Stopwatch.GetElapsedTime(began).TotalSeconds,
        };
    }

    private static ImmutableArray<string> Declared(Simulation simulation) =>
        [.. simulation.Plan.Model.Outputs.Where(output => (output.Value as Reference)?.Name != output.Name)
            .Select(output => output.Name)];

    private static double HalfWidth(OutputSummary output) => (output.Ci95.High - output.Ci95.Low) / 2;

    // A relative goal for a mean that stays indistinguishable from 0 can never be met, so it is given up.
    private static bool IsHopeless(PrecisionGoal goal, OutputSummary output) => !double.IsFinite(output.Mean)
        || (goal.IsRelative && output.Count >= 10 * TrustedWhenConstant && output.Min < 0
        && Math.Abs(output.Mean) < HalfWidth(output));

    private double Needed(RunResult result) => each.Select(goal => (goal, output: result[goal.Output!])).Select(one =>
        IsHopeless(one.goal, one.output) ? 0
        : one.output.Sd == 0 ? TrustedWhenConstant
        : result.Replications * one.goal.Shortfall(one.output.Mean, HalfWidth(one.output))).DefaultIfEmpty().Max();

    private string? Warning(PrecisionGoal goal, RunResult result)
    {
        var output = result[goal.Output!];
        if (!double.IsFinite(output.Mean)) return $"{output.Name} is not finite, so it has no interval to narrow.";
        if (output.Sd == 0)
            return $"{output.Name} was always {Say.Number(output.Mean)}. Any other value has a chance "
                + $"under {Say.Number(3.0 / output.Count, 2)}.";
        return goal.Shortfall(output.Mean, HalfWidth(output)) <= 1 ? null : goal.Missed(output.Mean, HalfWidth(output))
            + (IsHopeless(goal, output) ? ": its mean cannot be told from 0. Give a width without %."
            : $": the most replications, {Say.Count(MaxReplications)}, were run.");
    }
}
