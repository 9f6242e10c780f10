namespace PoissonPlatform;

internal static class Allocations
{
    /// <summary>
    /// The bytes that some work allocates each time: the least of three turns. The JIT may allocate in any one turn, on the
    /// same thread, when it replaces a running loop.
    /// </summary>
    public static long Of(Action work) => Enumerable.Range(0, 3).Min(_ =>
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
