using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Mechanisms.Events;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>A mechanism that acts only at slice ends, with a copy of its state for each seat of a block.</summary>
internal interface IVisits
{
    /// <summary>Compiles its routines.</summary>
    void Prepare();

    /// <summary>Begins the replication whose start values are in the replication.</summary>
    void Begin(int lane, int seat);

    /// <summary>Does what is due in each lane.</summary>
    void Visit(int vectors);
}

/// <summary>
/// Slices in vector lanes, beside buffers and events. Those visit the lanes between the moving of the counts and the reading of
/// the rates. What they hold outside the columns is kept by seat, which a replication keeps if it moves to another lane.
/// </summary>
internal sealed class VisitedBlock : SliceBlock
{
    private readonly IVisits[] visitors;
    private readonly Dictionary<Lane, int> seats = [];
    private ColumnRoutine tellTime = null!;
    private ColumnRoutine review = null!;

    public VisitedBlock(Worker worker, SlicedFlows twin, InstructionSet set, int vectors) : base(worker, twin, set, vectors)
    {
        Floor = new Floor(this, Replication, Columns, States, set, vectors);
        visitors =
        [
            .. worker.Clock.Mechanisms.OfType<StageSchedule>().Select(stages => new StageVisits(Floor, stages, twin, CountOf)),
            .. worker.Clock.Mechanisms.OfType<EventSchedule>().Select(events => new EventVisits(Floor, events)),
        ];
    }

    private Floor Floor { get; }

    public static bool Fits(Clock clock, SlicedFlows sliced) => !clock.HasMotion
        && clock.Replication.Plan is { Method: null or Method.Poisson, Settings.Guard: not PoissonPlatform.Guard.None }
        && sliced.Flows.All(flow => flow.HasFixedAmounts && flow.Flow.Coupling is null)
        && clock.Mechanisms.Skip(1).All(mechanism => mechanism switch
        {
            StageSchedule stages => StageVisits.Fits(stages),
            EventSchedule events => EventVisits.Fits(events, clock.Replication.Plan.Timeline),
            _ => false,
        });

    /// <summary>Puts a lane's values into the replication, unless it has failed. Says whether it did.</summary>
    public bool TryShow(int lane)
    {
        if (LaneAt(lane).HasFailed) return false;
        Show(lane);
        return true;
    }

    protected override Listing Plan()
    {
        var tape = new Tape();
        var slice = tape.Load(States[Scope.TimeSlot]);
        var isLast = slice.Is(tape.Constant(Timeline.SliceCount));
        var now = isLast.Select(tape.Constant(Timeline.End), Timeline.Slices.At(slice));

        // What is due falls on a slice end, up to rounding, so all that is less than a part of a step past one belongs to it.
        var latest = now + Timeline.Step!.Value / 4;
        if (Timeline.LastShare < 1) latest = isLast.Select(tape.Constant(Instant.Latest(Timeline.End)), latest);
        tellTime = Floor.Compile(new Listing(tape, [(now, Floor.Now[0]), (latest, Floor.Latest[0])]));
        foreach (var visitor in visitors) visitor.Prepare();
        review = Floor.Compile(Tapes().Review(Horizon, Trouble));
        return Tapes().Apply(Horizon, Trouble);
    }

    protected override void Step(Span<byte> flags, int vectors)
    {
        base.Step(Floor.Marks, vectors);
        Floor.Run(tellTime, vectors);
        foreach (var visitor in visitors) visitor.Visit(vectors);
        review.Run(Columns.All, flags, vectors);
    }

    protected override void Begin(int lane, Lane state)
    {
        base.Begin(lane, state);
        seats.TryAdd(state, seats.Count);
        Columns[Floor.Seats[0], lane] = seats[state];
        foreach (var visitor in visitors) visitor.Begin(lane, seats[state]);
    }

    // With every rate at 0, members may yet leave a stage, and events may yet come.
    protected override bool GoesOnDespiteTrouble(int lane)
    {
        Guard(lane);
        return true;
    }
}
