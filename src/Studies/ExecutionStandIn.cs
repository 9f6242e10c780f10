namespace PoissonPlatform.Kernel;

/// <summary>Stands in for the kernel's own <c>Simulation.Execution</c>, which hides it once it exists. Delete it then.</summary>
internal static class ExecutionStandIn
{
    extension(Simulation simulation)
    {
        public Execution Execution => new(simulation.IsVectorised ? 64 : 1, []);
    }
}
