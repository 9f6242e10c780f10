using PoissonPlatform.Kernel.Replications;
using PoissonPlatform.Kernel.Statistics;

namespace PoissonPlatform.Kernel;

/// <summary>What some replications of one simulation came to. Tallies merge in any order to the same digits.</summary>
public sealed class Tally
{
    internal Tally(Summary summary, Incidents incidents) => (Summary, Incidents) = (summary, incidents);

    /// <summary>The number of replications in it.</summary>
    public long Count => Summary.Count;

    internal Summary Summary { get; }

    internal Incidents Incidents { get; }

    /// <summary>Adds the replications of another tally of the same simulation.</summary>
    public void Merge(Tally other)
    {
        Summary.Merge(other.Summary);
        Incidents.Merge(other.Incidents);
    }

    /// <summary>The bytes that <see cref="Simulation.ReadTally"/> takes.</summary>
    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(bytes))
        {
            Summary.Write(writer);
            Incidents.Write(writer);
        }

        return bytes.ToArray();
    }
}
