using System.Runtime.InteropServices;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>Something that a run survives, but that the user should know of. Stored tallies hold these numbers.</summary>
internal enum Incident : byte
{
    /// <summary>A flow's probabilities passed 1. The measure is the rate per member.</summary>
    StepTooLong = 0,
    NegativeMean = 1,
    NegativeStock = 2,
}

/// <summary>
/// Counts incidents by kind and name, and words them as warnings. The order of counting and merging changes nothing.
/// </summary>
internal sealed class Incidents
{
    private const int MostWarnings = 10;
    private readonly Dictionary<(Incident Kind, string Name), (long Count, double Worst)> seen = [];

    public bool IsEmpty => seen.Count == 0;

    public long Total => seen.Values.Sum(entry => entry.Count);

    public long Count(Incident kind) => seen.Where(pair => pair.Key.Kind == kind).Sum(pair => pair.Value.Count);

    public void Note(Incident kind, string name, double measure = 0, long count = 1)
    {
        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(seen, (kind, name), out _);
        entry = (entry.Count + count, Math.Max(entry.Worst, measure));
    }

    public void Clear() => seen.Clear();

    public void MoveTo(Incidents other)
    {
        if (IsEmpty) return;
        other.Merge(this);
        Clear();
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        if (snapshot.IsRestoring) Merge(Read(new BinaryReader(snapshot.Stream)));
        else Write(new BinaryWriter(snapshot.Stream));
    }

    public void Merge(Incidents other)
    {
        foreach (var ((kind, name), (count, worst)) in other.seen) Note(kind, name, worst, count);
    }

    public IEnumerable<string> Warnings()
    {
        var worstFirst = Ordered().OrderByDescending(pair => pair.Value.Worst);
        foreach (var ((kind, name), (count, worst)) in worstFirst.Take(MostWarnings))
            yield return Hidden.Shown(Word(kind, name, count, worst));
        if (seen.Count > MostWarnings) yield return $"There are {seen.Count - MostWarnings} more warnings like these.";
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(seen.Count);
        foreach (var ((kind, name), (count, worst)) in Ordered())
        {
            writer.Write((byte)kind);
            writer.Write(name);
            writer.Write(worst);
            writer.Write(count);
        }
    }

    public static Incidents Read(BinaryReader reader)
    {
        var incidents = new Incidents();
        for (var left = reader.ReadInt32(); left > 0; left--)
            incidents.Note((Incident)reader.ReadByte(), reader.ReadString(), reader.ReadDouble(), reader.ReadInt64());
        return incidents;
    }

    private IEnumerable<KeyValuePair<(Incident Kind, string Name), (long Count, double Worst)>> Ordered() =>
        seen.OrderBy(pair => pair.Key.Kind).ThenBy(pair => pair.Key.Name, StringComparer.Ordinal);

    private static string Word(Incident kind, string name, long count, double worst) => kind switch
    {
        Incident.StepTooLong =>
            $"The step is too long for flow '{name}': in {count} steps it asked for more than its source held, and was capped. "
            + $"A step of {Site.Show(RoundSteps.RoundDown(1 / worst))} would do, and one a tenth as long would be more accurate.",
        Incident.NegativeMean => $"Flow '{name}' had a negative mean in {count} steps, and drew 0.",
        _ => $"Stock '{name}' was negative after {count} steps.",
    };
}
