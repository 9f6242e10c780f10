using PoissonPlatform.Host.Terminal;

namespace PoissonPlatform.Host.CommandLine;

/// <summary>How the program ends.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The run failed or was stopped.</summary>
    public const int Failed = 1;

    /// <summary>The command or the model is wrong, so nothing ran.</summary>
    public const int Mistake = 2;

    /// <summary>
    /// Does a verb's work, and turns a failure into its message and code. Only a fault in code shows a stack trace.
    /// </summary>
    public static int Of(Func<int> work)
    {
        try
        {
            return work();
        }
        catch (Exception thrown)
        {
            var fault = thrown is AggregateException several ? several.Flatten().InnerExceptions[0] : thrown;
            if (fault is ModelException mistakes)
            {
                foreach (var problem in mistakes.Problems) Messages.Error(problem);
                return Mistake;
            }

            Messages.Error(fault switch
            {
                OperationCanceledException => "Stopped before the end.",
                OutOfMemoryException => "There is not enough memory for this run.",
                SimulationException or DrawException or IOException or UnauthorizedAccessException => fault.Message,
                _ => $"A fault in Poisson or one of its plugins ended the command.\n{fault}",
            });
            return Failed;
        }
    }
}
