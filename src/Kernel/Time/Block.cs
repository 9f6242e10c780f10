using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Lanes;
using PoissonPlatform.Kernel.Mechanisms;
using PoissonPlatform.Kernel.Mechanisms.Levels;
using PoissonPlatform.Kernel.Mechanisms.Slices;
using PoissonPlatform.Kernel.Mechanisms.Stages;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Time;

/// <summary>The parts of one thread's block of replications, put together for a plan.</summary>
internal sealed class Block
{
    /// <summary>Each step has a fixed cost, so many lanes beat a block small enough for the first-level cache.</summary>
    private const int SecondLevelCache = 192 << 10;

    private const int MostBytes = 48 << 20;
    private const int FewestLanes = 64, MostLanes = 256;

    /// <summary>About how many numbers a flow keeps in use.</summary>
    private const int CellsOfFlow = 6;

    /// <summary>Each lane's own calendar is planned anew. Together they have about this many terms at most.</summary>
    private const int MostTerms = 100_000;

    /// <param name="placement">What runs where.</param>
    /// <param name="set">The vector width.</param>
    /// <param name="replications">The most that it need hold.</param>
    /// <param name="canPause">Whether its lanes can be made to stop at any time.</param>
    public Block(Placement placement, InstructionSet set, long replications, bool canPause = false)
    {
        var (plan, first) = (placement.Plan, MechanismList.NewCalendar(placement));
        var hasOwn = first.Mechanisms.Count > 0 || first.Replication.HasVaryingConditions || placement.NeedsSolver
            || first.Motion is LevelMotion { IsSmooth: false }
            || placement.Sliced.Concat(placement.Direct).Any(RandomFlow.HasDraws);
        var made = 0;
        Calendar Another() => made++ == 0 ? first : MechanismList.NewCalendar(placement, first);
        if (placement.IsAlone || replications == 1) (set, replications) = (InstructionSet.Scalar, 1);
        Lanes = new LaneContext(first, hasOwn ? Another : null, set, Vectors(placement, first, hasOwn, set.Width, replications))
        {
            MostInStock = MostInStock(placement, first),
        };
        (Placement, Mechanisms) = (placement, []);
        if (placement.IsAlone) return;

        Motion = LaneMotion.For(Lanes, first.Motion, placement);
        HasRounds = !placement.Direct.IsEmpty || placement.TimedEvents.Count > 0 || first.Mechanisms.Count > 0
            || Motion is not null || placement.Sliced.Any(flow => !RandomFlow.HasDraws(flow) && double.IsNaN(Made(plan, flow)));
        if (HasRounds && (first.Mechanisms.Count > 0 || plan.Model.StopWhen is not null || canPause))
            Calendars = new Calendars(Lanes, watches: !placement.NeedsSolver, Motion?.IsAhead);
        Mechanisms = [.. MechanismList.InLanes(placement, Lanes, Calendars)];
        Slices = Mechanisms[0] as SlicedFlows;
        Lanes.HasSeveralClocks = Motion is not null || Mechanisms.Count(mechanism => mechanism is not BufferColumns) > 1;
    }

    public Placement Placement { get; }

    public LaneContext Lanes { get; }

    /// <summary>In the order in which ties fire. There are none if the calendar is the whole model.</summary>
    public LaneMechanism[] Mechanisms { get; }

    public SlicedFlows? Slices { get; }

    public Calendars? Calendars { get; }

    public LaneMotion? Motion { get; }

    /// <summary>Whether anything happens between the ends of slices. If not, a lane's time is its count of slices.</summary>
    public bool HasRounds { get; }

    public double TimeOf(int lane) => Placement.IsAlone ? Lanes[lane].Calendar.Replication.Now
        : HasRounds ? Lanes.TimeOf(lane)
        : Lanes.Plan.Timeline.SliceEnd(Lanes.Columns[Slices!.Slice, lane]);

    private static int Vectors(Placement placement, Calendar first, bool hasOwnCalendars, int width, long replications)
    {
        var slots = first.Replication.Values.Length;
        var hot = sizeof(double) * (slots + CellsOfFlow * (placement.Sliced.Length + 1) + placement.Buffers.Values.Sum(stage =>
            (int)BufferColumns.Cells(stage, placement.Plan)));

        // An SSA's loops are so short that their fixed cost is worth spreading over all the vectors that a mask holds.
        var most = placement.Sliced.IsEmpty ? Math.Max(MostLanes, LaneMask.MostVectors * width) : MostLanes;
        var lanes = Math.Min(
            Math.Clamp(SecondLevelCache / hot, FewestLanes, most),
            MostBytes / (2 * hot + sizeof(double) * first.Recorder.Width * (long)placement.Plan.Timeline.Grid.Length));
        if (hasOwnCalendars) lanes = Math.Min(lanes, Math.Min(MostLanes, MostTerms / (first.Replication.Terms + slots)));
        return ColumnRoutine.InGroups(
            (int)Math.Clamp((Math.Min(lanes, replications) + width - 1) / width, 1, LaneMask.MostVectors));
    }

    /// <summary>The entities that one firing adds to the model, or NaN if an amount is no constant.</summary>
    private static double Made(Plan plan, Flow flow)
    {
        double Sum(ImmutableArray<Term> terms) =>
            terms.Sum(term => (plan.Scope.IsCounted(term.State) ? 1 : 0) * (plan.Scope.Constant(term.Amount) ?? double.NaN));
        return RandomFlow.HasDraws(flow) ? double.NaN : Sum(flow.Targets) - Sum(flow.Sources);
    }

    /// <summary>If nothing makes entities, no stock can pass their number at the start.</summary>
    private static double MostInStock(Placement placement, Calendar first)
    {
        var (plan, scope) = (placement.Plan, placement.Plan.Scope);
        if (placement.IsAlone || first.Mechanisms.Count > 0 || placement.TimedEvents.Count > 0
            || plan.Settings.Guard == Guard.None
            || !placement.Sliced.Concat(placement.Direct).All(flow => Made(plan, flow) <= 0))
            return Limits.Count;
        var stocks = scope.SlotNames.Skip(1).Where(scope.IsCounted);
        return Math.Min(stocks.Sum(name => scope.AtStart(new Reference(name)) ?? Limits.Count), Limits.Count);
    }
}
