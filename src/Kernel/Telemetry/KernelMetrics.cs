using PoissonPlatform.Kernel.Telemetry;

namespace PoissonPlatform.Kernel;

/// <summary>
/// The kernel's instruments, under System.Diagnostics.Metrics. They are off until asked for, because making a meter would
/// lengthen the start of a short run. They change no result.
/// </summary>
public static class KernelMetrics
{
    /// <summary>The name of the meter.</summary>
    public const string Meter = "PoissonPlatform.Kernel";

    /// <summary>A histogram of the seconds that one step or event of one replication takes, from a sample of them.</summary>
    internal const string StepDuration = "poisson.step.duration";

    /// <summary>Counts slices, and spells of integration between jumps.</summary>
    internal const string Steps = "poisson.steps";

    /// <summary>Counts the jumps of every other mechanism.</summary>
    internal const string Events = "poisson.events";

    /// <summary>
    /// Counts the random numbers that flows draw: a count for each flow and slice, or an event's wait and choice.
    /// </summary>
    internal const string Draws = "poisson.draws";

    /// <summary>Counts the slices in which a flow was capped, a mean was negative or a stock went negative.</summary>
    internal const string GuardHits = "poisson.guard.hits";

    /// <summary>Counts finished replications.</summary>
    internal const string Replications = "poisson.replications";

    /// <summary>The tag that names the mechanism.</summary>
    internal const string Mechanism = "mechanism";

    private static readonly Lock Gate = new();

    internal static Instruments? Instruments { get; private set; }

    /// <summary>Turns them on for the simulations that are prepared from now on.</summary>
    public static void Enable()
    {
        lock (Gate) Instruments ??= new Instruments();
    }
}
