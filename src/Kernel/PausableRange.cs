using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel;

/// <summary>
/// Runs a range of replications one by one on the caller's thread. It can pause between any two jumps, be saved there, and go
/// on in another process, to the digits of <see cref="Simulation.RunRange"/>. After an exception it must be begun anew.
/// </summary>
internal sealed class PausableRange
{
    private readonly Simulation simulation;
    private readonly Clock clock;
    private Tally tally;
    private bool isMidway;

    /// <summary>Makes an empty range. It compiles the model, so use one for many ranges.</summary>
    public PausableRange(Simulation simulation)
    {
        this.simulation = simulation;
        clock = new Clock(simulation.Plan);
        tally = simulation.RunRange(0, 0);
    }

    /// <summary>The number of its first replication.</summary>
    public long First { get; private set; }

    /// <summary>The number of its replications.</summary>
    public long Count { get; private set; }

    /// <summary>The replications that are finished, plus the share of its time that the running one has passed.</summary>
    public double Done => tally.Count + (isMidway && !Timeline.IsEndless ? ShareOfTime : 0);

    /// <summary>
    /// Whether saving now would lose nothing. A replication with processes defined in code starts again instead.
    /// </summary>
    public bool SavesAll => !isMidway || clock.CanSave;

    private Timeline Timeline => simulation.Plan.Timeline;

    private double ShareOfTime =>
        (clock.Replication.Now - Timeline.Start) / Math.Max(Timeline.End - Timeline.Start, double.Epsilon);

    /// <summary>Takes on a range, and forgets any earlier one.</summary>
    public void Begin(long first, long count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        (First, Count, tally, isMidway) = (first, count, simulation.RunRange(0, 0), false);
        clock.Replication.Incidents = new Incidents();
    }

    /// <summary>Goes on to the end of the range and gives its tally, or gives null at a pause.</summary>
    /// <param name="shouldPause">Asked after each replication, and about once a millisecond within one.</param>
    /// <param name="cancellation">Stops it for good.</param>
    /// <exception cref="SimulationException">A replication failed.</exception>
    public Tally? Advance(Func<bool> shouldPause, CancellationToken cancellation = default)
    {
        clock.Replication.Cancellation = cancellation;
        clock.Pulse = () =>
        {
            if (shouldPause()) throw new PauseException();
        };
        try
        {
            while (tally.Count < Count)
            {
                cancellation.ThrowIfCancellationRequested();
                FinishOne();
                if (tally.Count < Count && shouldPause()) return null;
            }

            KernelMetrics.Instruments?.CountRange(tally);
            return tally;
        }
        catch (PauseException)
        {
            return null;
        }
        catch (DrawException failure)
        {
            throw clock.Replication.Fail(failure.Message);
        }
        finally
        {
            clock.FlushCounts();
        }
    }

    /// <summary>All that it holds at a pause. Only the same build of the kernel, with the same plugins, can restore it.</summary>
    public byte[] Save()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        var finished = tally.ToBytes();
        writer.Write(First);
        writer.Write(Count);
        writer.Write(finished.Length);
        writer.Write(finished);
        writer.Write(isMidway && SavesAll);
        if (isMidway && SavesAll)
        {
            clock.Replication.Incidents.Write(writer);
            clock.SaveOrRestore(new Snapshot(bytes, restoring: false));
        }

        return bytes.ToArray();
    }

    /// <summary>Takes up what <see cref="Save"/> gave for a simulation of the same model and settings.</summary>
    public void Restore(byte[] saved)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        Begin(reader.ReadInt64(), reader.ReadInt64());
        tally = simulation.ReadTally(reader.ReadBytes(reader.ReadInt32()));
        if (!(isMidway = reader.ReadBoolean())) return;

        // Starting first rebuilds whatever follows from the replication's number alone, which no mechanism then need save.
        clock.Start(First + tally.Count);
        clock.Replication.Incidents = Incidents.Read(reader);
        clock.SaveOrRestore(new Snapshot(reader.BaseStream, restoring: true));
    }

    private void FinishOne()
    {
        if (!isMidway) clock.Start(First + tally.Count);
        isMidway = true;
        clock.RunUntil(Timeline.End);
        tally.Summary.Add(clock.Recorder.Outputs(), clock.Recorder.Path);
        isMidway = false;

        // They join the tally only now, so that a replication which has to start again is not counted twice.
        if (clock.Replication.Incidents.IsEmpty) return;
        tally.Incidents.Merge(clock.Replication.Incidents);
        clock.Replication.Incidents = new Incidents();
    }

    // Leaving the clock by an exception keeps the question out of its loop.
    private sealed class PauseException : Exception;
}
