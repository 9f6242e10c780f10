namespace PoissonPlatform.Cluster;

/// <summary>The cluster could not do what was asked. The message is for the operator, and says what to check.</summary>
internal sealed class ClusterException(string message) : IOException(message);
