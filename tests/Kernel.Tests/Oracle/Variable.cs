namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>One number that changes in a replication.</summary>
internal sealed class Variable
{
    public double Value { get; set; }
}
