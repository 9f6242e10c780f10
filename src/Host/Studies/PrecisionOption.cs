using System.CommandLine;
using PoissonPlatform.Kernel;
using PoissonPlatform.Studies.Precision;

namespace PoissonPlatform.Host.Studies;

/// <summary><c>run --precision</c>.</summary>
internal sealed class PrecisionOption : Option<string[]>
{
    public PrecisionOption() : base("--precision")
    {
        HelpName = "[NAME=]WIDTH";
        Description = "Go on until the 95% interval reaches no further than this from the mean, such as 0.5, 1% or size=1%. "
            + "-n is then the most replications; with -n 1 the one run is lengthened, as by 'steady'. Repeatable.";
    }

    /// <exception cref="ModelException">A word is no goal.</exception>
    public static ImmutableArray<PrecisionGoal> Goals(IEnumerable<string>? words)
    {
        try
        {
            return [.. (words ?? []).Select(PrecisionGoal.Parse)];
        }
        catch (FormatException mistake)
        {
            throw new ModelException($"--precision: {mistake.Message}");
        }
    }

    /// <summary>Replications until the goals are met, and no more than were asked for.</summary>
    public static PrecisionRun Until(ImmutableArray<PrecisionGoal> goals, Simulation simulation, long? most) =>
        new(simulation, goals) { MaxReplications = most ?? PrecisionRun.UsualMost };
}
