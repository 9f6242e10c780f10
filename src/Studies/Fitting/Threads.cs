using System.Runtime.ExceptionServices;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>
/// Shares the parts of a fit between threads. Each part has its own random numbers, so the threads change no digit.
/// </summary>
internal static class Threads
{
    public static T[] Map<T>(int count, RunSettings settings, Func<int, T> work)
    {
        var results = new T[count];
        try
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = settings.Threads ?? Environment.ProcessorCount }, i =>
                results[i] = work(i));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
