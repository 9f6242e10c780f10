using System.Runtime.ExceptionServices;
using PoissonPlatform.Kernel.Ensembles;

namespace PoissonPlatform.Kernel;

/// <summary>
/// Runs a range of replications on the caller's thread. It can pause between any two steps, be saved there, and go on in
/// another process, to the digits of <see cref="Simulation.RunRange"/>. After an exception it must be begun anew.
/// </summary>
/// <param name="simulation">Its model is compiled anew, so use one of these for many ranges.</param>
internal sealed class PausableRange(Simulation simulation)
{
    private readonly Worker worker = simulation.NewWorker();
    private Batch? batch;

    /// <summary>The number of its first replication.</summary>
    public long First { get; private set; }

    /// <summary>The number of its replications.</summary>
    public long Count { get; private set; }

    /// <summary>The replications that are finished, plus the shares of their time that the running ones have passed.</summary>
    public double Done => batch is null ? 0 : worker.Tally.Count + worker.Running;

    /// <inheritdoc cref="Worker.SavesAll"/>
    public bool SavesAll => worker.SavesAll;

    /// <summary>Takes on a range, and forgets any earlier one.</summary>
    public void Begin(long first, long count) => Begin(first, count, simulation.RunRange(0, 0));

    /// <summary>Goes on to the end of the range and gives its tally, or gives null at a pause.</summary>
    /// <param name="shouldPause">Asked about once a millisecond.</param>
    /// <param name="cancellation">Stops it for good.</param>
    /// <exception cref="SimulationException">A replication failed.</exception>
    public Tally? Advance(Func<bool> shouldPause, CancellationToken cancellation = default)
    {
        if (!worker.Run(cancellation, shouldPause)) return null;
        if (batch!.Failure is { } failure) ExceptionDispatchInfo.Throw(failure);
        KernelMetrics.Instruments?.CountRange(worker.Tally.Count, worker.Tally.Incidents.Total);
        return worker.Tally;
    }

    /// <summary>All that it holds at a pause. Only the same build of the kernel, with the same plugins, can restore it.</summary>
    public byte[] Save()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        var finished = worker.Tally.ToBytes();
        writer.Write(First);
        writer.Write(Count);
        writer.Write(finished.Length);
        writer.Write(finished);
        worker.Save(writer);
        return bytes.ToArray();
    }

    /// <summary>Takes up what <see cref="Save"/> gave for a simulation of the same model and settings.</summary>
    public void Restore(byte[] saved)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        Begin(reader.ReadInt64(), reader.ReadInt64(), simulation.ReadTally(reader.ReadBytes(reader.ReadInt32())));
        worker.Restore(reader);
    }

    private void Begin(long first, long count, Tally tally)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        (First, Count) = (first, count);
        worker.Begin(batch = new Batch(first, count, threads: 1), tally);
    }
}
