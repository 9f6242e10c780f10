using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Mechanisms;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Ensembles;

/// <summary>One thread's part of a run: it claims replications, has its clock run them, and tallies them.</summary>
internal sealed class Worker : IReplicationSource
{
    private readonly Clock clock;
    private readonly Pacer pacer = new();

    // Replications that are claimed but in no lane, with the state of any that was saved in mid-course.
    private readonly SortedList<long, byte[]?> waiting = [];
    private Batch batch = null!;
    private long next;
    private long claimedEnd;
    private int unreported;
    private double reportedShare;

    public Worker(Placement placement, InstructionSet set)
    {
        Block = new Block(placement, set, placement.Plan.Settings.Replications ?? long.MaxValue);
        clock = new Clock(Block, this);
    }

    public Block Block { get; }

    public Tally Tally { get; private set; } = null!;

    /// <summary>The shares of their time that the unfinished replications have passed, added up.</summary>
    public double Running => clock.Progress();

    /// <summary>
    /// Whether saving now would lose nothing. A replication with processes defined in code starts again instead.
    /// </summary>
    public bool SavesAll => Block.Lanes.Live == 0 || Block.Lanes[0].Calendar.CanSave;

    long IReplicationSource.End => batch.End;

    /// <summary>Takes on a batch, and forgets any earlier one.</summary>
    public void Begin(Batch work, Tally into)
    {
        clock.Clear();
        waiting.Clear();
        (batch, Tally, next, claimedEnd, unreported, reportedShare, clock.Wanted) = (work, into, 0, 0, 0, 0, work.FairShare);
    }

    /// <summary>Goes on until the batch has no more for it, and says whether it got there.</summary>
    /// <param name="cancellation">Stops it for good.</param>
    /// <param name="shouldPause">Asked about once a millisecond.</param>
    public bool Run(CancellationToken cancellation, Func<bool>? shouldPause = null)
    {
        clock.Cancellation = cancellation;
        try
        {
            while (clock.Run(pacer.Next()))
            {
                if (batch.Worked is not null) Report(Running);
                if (shouldPause?.Invoke() == true) return false;
            }

            Report(0);
            return true;
        }
        finally
        {
            clock.FlushCounts();
        }
    }

    /// <summary>Writes the first replication that is not begun, and those before it that are not finished.</summary>
    public void Save(BinaryWriter writer)
    {
        var unfinished = waiting.ToList();
        for (var lane = 0; lane < Block.Lanes.Live; lane++)
            unfinished.Add(new(Block.Lanes[lane].Number, SavesAll ? Save(lane) : null));
        writer.Write(next);
        writer.Write(unfinished.Count);
        foreach (var (number, state) in unfinished)
        {
            writer.Write(number);
            writer.Write(state?.Length ?? -1);
            writer.Write(state ?? []);
        }
    }

    /// <summary>Takes up what <see cref="Save(BinaryWriter)"/> wrote. It must be the batch's only worker.</summary>
    public void Restore(BinaryReader reader)
    {
        batch.Skip(next = claimedEnd = reader.ReadInt64());
        for (var left = reader.ReadInt32(); left > 0; left--)
            waiting[reader.ReadInt64()] = reader.ReadInt32() is >= 0 and var length ? reader.ReadBytes(length) : null;
        (clock.Wanted, var wanted) = (waiting.Count, clock.Wanted);
        clock.Fill();
        clock.Wanted = wanted;
    }

    (long Number, Snapshot? Saved)? IReplicationSource.Claim()
    {
        if (waiting.Count > 0 && waiting.GetKeyAtIndex(0) is var number && number < batch.End)
        {
            var state = waiting.GetValueAtIndex(0);
            waiting.RemoveAt(0);
            return (number, state is null ? null : new Snapshot(new MemoryStream(state), restoring: true));
        }

        if (next == claimedEnd && next < batch.End) (next, claimedEnd) = batch.Claim();
        return next < batch.End ? (next++, null) : null;
    }

    void IReplicationSource.Return(long number) => waiting[number] = null;

    void IReplicationSource.Finish(Lane lane)
    {
        var recorder = lane.Calendar.Recorder;
        recorder.Finish();
        var outputs = recorder.Outputs();
        Tally.Summary.Add(outputs, recorder.Path);
        batch.Rows?.Store(lane.Number, outputs, recorder.Path);
        lane.Incidents.MoveTo(Tally.Incidents);
        unreported++;
    }

    // It stays among the unfinished, so a run that is saved now meets the error again.
    void IReplicationSource.Fail(long number, SimulationException failure)
    {
        waiting[number] = null;
        batch.Fail(number, failure);
    }

    private byte[] Save(int lane)
    {
        using var bytes = new MemoryStream();
        clock.SaveOrRestore(lane, new Snapshot(bytes, restoring: false), withIncidents: true);
        return bytes.ToArray();
    }

    /// <summary>Reports the finished replications, and how much of the running ones is done.</summary>
    private void Report(double running)
    {
        batch.Worked?.Invoke(unreported + running - reportedShare);
        (unreported, reportedShare) = (0, running);
    }
}
