using PoissonPlatform.Kernel;

namespace PoissonPlatform.Cluster;

/// <summary>Turns what a host sends into simulations. It knows models and plugins, which the cluster only carries.</summary>
internal interface ISimulationCache
{
    /// <summary>Whether it has a parcel. It is asked every second while a range needs one, which must keep that one.</summary>
    bool Holds(string hash);

    /// <summary>Keeps a parcel, or throws if it is not what its hash promises.</summary>
    void Take(string hash, byte[] parcel);

    /// <summary>The simulation of an <see cref="EnsembleRequest.Plan"/>, set to run on one thread. Any thread may call.</summary>
    Simulation Prepare(byte[] plan);
}
