using PoissonPlatform.Kernel;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>
/// A run that is made range by range, and so can be saved and taken up again, to the digits of an unbroken one.
/// </summary>
internal sealed class ResumableRun
{
    public ResumableRun(RunOrder order, Simulation simulation)
    {
        (Order, Simulation) = (order, simulation);
        Ledger = new(simulation.Settings.Replications!.Value, simulation.RunRange(0, 0), []);
    }

    /// <exception cref="InvalidDataException">The checkpoint cannot be used.</exception>
    public ResumableRun(RunOrder order, Simulation simulation, RunCheckpoint saved)
    {
        if (saved.Build != RunCheckpoint.ThisBuild) throw new InvalidDataException("another build of Poisson wrote it");
        if (saved.Origin.ModelHash != order.Origin.ModelHash) throw new InvalidDataException("the model has changed");
        (Order, Simulation) = (order, simulation);
        try
        {
            Ledger = new(simulation.Settings.Replications!.Value, simulation.ReadTally(saved.Tally), saved.Done);
            foreach (var bytes in saved.Paused)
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

    public Ledger Ledger { get; }

    /// <summary>The ranges that are begun here but not finished. A runner that has no use for them clears the list.</summary>
    public List<PausableRange> Paused { get; } = [];

    public RunOrder Order { get; }

    /// <summary>How many workers of a cluster did its work, if a cluster did.</summary>
    public int? Workers { get; set; }

    public double Progress => (Ledger.Tally.Count + Paused.Sum(range => range.Done)) / Ledger.Replications;

    /// <summary>Reports progress and offers a checkpoint. Nothing may touch the ledger or a paused range meanwhile.</summary>
    public void Reach(IJobContext context)
    {
        if (Ledger.Left == 0) return;
        context.Report(Progress);
        context.Reach(Save, Paused.TrueForAll(range => range.SavesAll));
    }

    public RunCheckpoint Save() => new(
        RunCheckpoint.ThisBuild, Order.Origin, Simulation.Settings,
        [.. Ledger.Done], Ledger.Tally.ToBytes(), [.. Paused.Select(range => range.Save())]);

    public RunResult Finish(IRangeRunner runner, IJobContext context)
    {
        runner.Complete(this, context);
        return Simulation.Finish(Ledger.Tally) with
        {
            Provenance = Order.Origin,
            Workers = Workers,
            SimulateSeconds = context.Spent.TotalSeconds,
        };
    }
}
