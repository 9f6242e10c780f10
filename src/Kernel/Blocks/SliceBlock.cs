using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>
/// <see cref="SlicedFlows"/> in vector lanes. A lane's progress is its number of finished slices. A new lane starts at -1 with
/// counts of 0, so its first step only computes its means.
/// </summary>
internal class SliceBlock : Block
{
    private const int MostCompiledRounds = 16;
    private readonly SlicedFlows twin;
    private readonly SliceRounds rounds;
    private readonly double slices;
    private readonly double[] sliceOfRow;
    private readonly double[] means;
    private (Round Round, ColumnRoutine? Ready)[] draws = [];
    private ColumnRoutine advance = null!;

    public SliceBlock(Worker worker, SlicedFlows twin, InstructionSet set, int vectors) : base(worker, set, vectors)
    {
        this.twin = twin;
        rounds = new SliceRounds(twin, Columns, Replication);
        Trouble = Columns.Add(1)[0];
        slices = Timeline.SliceCount;
        sliceOfRow = [.. Timeline.Grid.Select(time => time == Timeline.End ? slices : Timeline.Slices.LastBy(time))];
        means = new double[twin.Flows.Length];
    }

    /// <summary>Not 0 in a lane whose stocks or means need the twin's checks.</summary>
    protected Address Trouble { get; }

    protected override void Prepare()
    {
        advance = new ColumnRoutine(Plan(), Set, Vectors);
        ColumnRoutine? Ready(Round round, int r) =>
            r == 0 ? null : new(Tapes().Share(round), Set, Vectors, r <= MostCompiledRounds);
        draws = [.. rounds.All.Select((round, r) => (round, Ready(round, r)))];
        Columns.Allocate();
        foreach (var round in rounds.All) Columns.Span(round.Trials, Vectors).Fill(double.PositiveInfinity);
    }

    /// <summary>What follows the draws in each step.</summary>
    protected virtual Listing Plan() => Tapes().Advance(Horizon, Trouble);

    protected Address CountOf(int flow) => rounds.Cells[flow].Count;

    protected SliceTapes Tapes() => new(Replication.Plan, twin.Flows, rounds, States);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Step(Span<byte> flags, int vectors)
    {
        var sampler = Replication.Streams.Sampler;
        foreach (var (round, ready) in draws)
        {
            ready?.Run(Columns.All, flags, vectors);
            sampler.Counts(
                round.Streams.First(vectors), Columns.Span(round.Means, vectors), Columns.Span(round.Trials, vectors),
                    Columns.Span(round.Counts, vectors));
        }

        AmendDraws();
        advance.Run(Columns.All, flags, vectors);
    }

    protected override void Begin(int lane, Lane state)
    {
        Columns[States[Scope.TimeSlot], lane] = -1;
        LaneSteps--;
        SetHorizon(lane, state);
        Park(lane);
    }

    protected override void Amend(int lane, Lane state)
    {
        foreach (var (round, _) in draws) round.Streams.Seed(lane, state.Replication);
        foreach (var cells in rounds.Cells) Columns[cells.Count, lane] = 0;
        state.IsNew = false;
    }

    protected override void Park(int lane)
    {
        foreach (var cells in rounds.Cells) Columns[cells.Wanted, lane] = 0;
    }

    protected override Verdict Attend(int lane, Lane state)
    {
        var slice = Columns[States[Scope.TimeSlot], lane];
        var inTrouble = Columns[Trouble, lane] != 0;
        if (inTrouble && HasOverflowed()) return Verdict.NeedsClock;
        if (inTrouble && slice > 0) twin.Guard.CountNegativeStocks();
        if (slice == slices || IsStopped()) return Verdict.Ended;
        if (inTrouble && !GoesOnDespiteTrouble(lane)) return RunOut(state);

        while (state.Rows < sliceOfRow.Length && sliceOfRow[state.Rows] <= slice) Record(state);
        SetHorizon(lane, state);
        return Verdict.GoesOn;
    }

    /// <summary>Lanes that keep in step have like means, and a sampler is quicker on those.</summary>
    protected override bool WaitsForOthers(int lane) => 2 * Columns[States[Scope.TimeSlot], lane] >= slices;

    protected override double TimeAt(double progress) =>
        progress == slices ? Timeline.End : Timeline.Slices[Math.Max(progress, 0)];

    /// <summary>
    /// Sees to the next slice's means. It gives false if they are all 0, so that nothing will ever happen again.
    /// </summary>
    protected virtual bool GoesOnDespiteTrouble(int lane)
    {
        Guard(lane);
        return means.AsSpan().ContainsAnyExcept(0) || Replication.Plan.Settings.Guard == PoissonPlatform.Guard.None;
    }

    /// <summary>Has the twin check and cap the means of the lane that is in the replication.</summary>
    protected void Guard(int lane)
    {
        var share = Columns[States[Scope.TimeSlot], lane] == slices - 1 ? Timeline.LastShare : 1;
        twin.Means(means, share);
        twin.Guard.Cap(means, share * Timeline.Step!.Value);
        for (var f = 0; f < means.Length; f++)
        {
            var cells = rounds.Cells[f];
            twin.Guard.CheckRange(f, means[f]);
            Columns[cells.Wanted, lane] = cells.Round == 0 ? Math.Min(means[f], Columns[cells.Trials, lane]) : means[f];
        }
    }

    private void SetHorizon(int lane, Lane state) =>
        Columns[Horizon, lane] = sliceOfRow.Length == 0 ? slices : sliceOfRow[state.Rows];

    private bool HasOverflowed()
    {
        foreach (var flow in twin.Flows)
        {
            foreach (var leg in flow.Legs)
            {
                if (leg.Compartment.IsWhole && leg.Compartment.Content > Limits.Count) return true;
            }
        }

        return false;
    }
}
