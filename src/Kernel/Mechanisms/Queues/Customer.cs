namespace PoissonPlatform.Kernel.Mechanisms.Queues;

/// <summary>An entity in a queue.</summary>
/// <param name="Arrival">When it came.</param>
/// <param name="Service">Its service time, if that was drawn when it came.</param>
/// <param name="Priority">Its rank. Lower goes first.</param>
internal record struct Customer(double Arrival, double Service, double Priority);
