namespace PoissonPlatform;

/// <summary>How a model is executed with its settings. It changes no result.</summary>
/// <param name="Lanes">How many replications one thread runs together.</param>
/// <param name="Slow">The statements that do not run in vectors. It is empty if all do.</param>
public sealed record Execution(int Lanes, ImmutableArray<SlowPart> Slow);

/// <summary>A statement or a setting that runs for one replication at a time.</summary>
/// <param name="Name">Such as <c>queue 'Desk'</c>.</param>
/// <param name="Reason">Why it does, as a clause in lower case.</param>
/// <param name="Place">Where it was written, if it was.</param>
public sealed record SlowPart(string Name, string Reason, Place? Place);
