using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Mechanisms.Bernoulli;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Mechanisms.Levels;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>Decides whether a model can run in vector lanes, and in how many.</summary>
internal static class BlockChoice
{
    /// <summary>Each step has a fixed cost, so many lanes beat a block small enough for the first-level cache.</summary>
    private const int SecondLevelCache = 192 << 10;

    private const int MostBytes = 48 << 20;
    private const int FewestLanes = 64;
    private const int MostLanes = 256;

    /// <summary>An SSA's loops are so short that, at 512 bits, their fixed cost is worth spreading over more lanes.</summary>
    private const int SsaVectors = 64;

    /// <summary>About how many numbers a buffer keeps in use.</summary>
    private const int BufferCells = 300;

    /// <summary>With amounts up to this, an SSA would need 1e12 events to pass the limit of exact counts.</summary>
    private const double LargestUncheckedAmount = 1000;

    /// <summary>A block for the worker's model, or null if only the clock can run it.</summary>
    public static Block? For(Worker worker, InstructionSet set)
    {
        var clock = worker.Clock;
        var outputsDraw = clock.Replication.Plan.Model.Outputs.Any(output => output.Value.Walk().Any(node => node is Draw));
        if ((clock.HasMotion && clock.Motion is not SliceMotion) || clock.Replication.HasVaryingConditions || outputsDraw)
            return null;
        var stages = clock.Replication.Plan.Model.Stages.Length;
        return clock.Mechanisms switch
        {
            [BernoulliFlows] => null,
            [SlicedFlows sliced] when ArePlain(sliced.Flows) && clock.Motion is SliceMotion levels =>
                new LevelBlock(worker, sliced, levels, set, Vectors(clock, set, 6 * sliced.Flows.Length)),
            [SlicedFlows sliced] when ArePlain(sliced.Flows) =>
                new SliceBlock(worker, sliced, set, Vectors(clock, set, 6 * sliced.Flows.Length)),
            [SlicedFlows sliced, _, ..] when VisitedBlock.Fits(clock, sliced) => new VisitedBlock(
                worker, sliced, set, Vectors(clock, set, 6 * sliced.Flows.Length + BufferCells * stages)),
            [DirectMethod ssa] when ArePlain(ssa.Flows) && ssa.Flows.All(IsModest) =>
                new SsaBlock(worker, ssa, set, Vectors(clock, set, 6, Math.Max(MostLanes, SsaVectors * set.Width))),
            _ => null,
        };
    }

    private static bool ArePlain(RandomFlow[] flows) => flows.All(flow => flow.IsPlain && flow.Flow.Coupling is null);

    private static bool IsModest(RandomFlow flow) =>
        flow.Legs.All(leg => !leg.Compartment.IsCounted || leg.Give <= LargestUncheckedAmount);

    private static int Vectors(Clock clock, InstructionSet set, int ownColumns, int mostLanes = MostLanes)
    {
        var hot = sizeof(double) * (clock.Replication.Values.Length + ownColumns);
        var lanes = Math.Min(Math.Clamp(SecondLevelCache / hot, FewestLanes, mostLanes),
            MostBytes / (2 * hot + sizeof(double) * clock.Recorder.Path.Length));
        var vectors = (int)Math.Max(
            1, (Math.Min(lanes, clock.Replication.Plan.Settings.Replications ?? lanes) + set.Width - 1) / set.Width);
        return ColumnRoutine.InGroups(vectors);
    }
}
