using PoissonPlatform.Kernel;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>
/// A run that is made range by range, and so can be saved and taken up again, to the digits of an unbroken one.
/// </summary>
internal sealed class ResumableRun
{
    private readonly long inherited;

    public ResumableRun(RunOrder order, Simulation simulation)
    {
        (Order, Simulation) = (order, simulation);
        Ranges = new(simulation, null, []);
    }

    /// <exception cref="InvalidDataException">The checkpoint cannot be used.</exception>
    public ResumableRun(RunOrder order, Simulation simulation, RunCheckpoint saved)
    {
        if (saved.Mismatch(order, simulation.Settings) is { } other)
            throw new InvalidDataException($"it belongs to a run with {other}", new ArgumentException(other, nameof(saved)));
        (Order, Simulation) = (order, simulation);
        try
        {
            Ranges = new(simulation, simulation.ReadTally(saved.Tally), [.. saved.Done]);
            inherited = saved.IsOfThisBuild(order) ? saved.Inherited : Ranges.Finished;

            // The ranges that another build paused are missing from the tracker, and so begin again.
            foreach (var bytes in saved.IsOfThisBuild(order) ? saved.Paused : [])
            {
                Paused.Add(new PausableRange(simulation));
                Paused[^1].Restore(bytes);
            }
        }
        catch (EndOfStreamException fault)
        {
            throw new InvalidDataException("it does not fit the model", fault);
        }
    }

    public Simulation Simulation { get; }

    public RangeTracker Ranges { get; }

    /// <summary>The ranges that are begun here but not finished. A runner that has no use for them clears the list.</summary>
    public List<PausableRange> Paused { get; } = [];

    public RunOrder Order { get; }

    /// <summary>Gets every replication in order. Only a run that is never saved has one.</summary>
    public IReplicationSink? Sink { get; init; }

    /// <summary>How many workers of a cluster did its work, if a cluster did.</summary>
    public int? Workers { get; set; }

    public double Progress => (Ranges.Finished + Paused.Sum(range => range.Done)) / Ranges.Replications;

    /// <summary>Whether a checkpoint was refused for its model, settings or plugins, and not for damage.</summary>
    public static bool IsOfAnotherRun(InvalidDataException refusal) => refusal.InnerException is ArgumentException;

    /// <summary>Reports progress and offers a checkpoint. Nothing may touch the tracker or a paused range meanwhile.</summary>
    public void Reach(IJobContext context)
    {
        if (Ranges.Left == 0) return;
        context.Report(Progress);
        context.Reach(Save, Paused.TrueForAll(range => range.SavesAll));
    }

    public RunCheckpoint Save() => new(
        RunCheckpoint.ThisBuild, Order.Origin, Simulation.Settings,
        [.. Ranges.Done], Ranges.Tally.ToBytes(), [.. Paused.Select(range => range.Save())])
    { Inherited = inherited };

    public RunResult Result()
    {
        var result = Simulation.Finish(Ranges.Tally);
        return result with
        {
            Warnings = inherited == 0 ? result.Warnings : result.Warnings.Add(
                $"Another build of Poisson ran {Say.Count(inherited)} of the replications. The statistics hold, but a new run "
                + "with this seed may give other digits."),
            Workers = Workers,
        };
    }
}
