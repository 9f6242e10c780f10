using System.Runtime.CompilerServices;
using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Ensembles;
using PoissonPlatform.Kernel.Mechanisms.Flows;
using PoissonPlatform.Kernel.Mechanisms.Ssa;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Blocks;

/// <summary>
/// <see cref="DirectMethod"/> in vector lanes: one event for each lane and step, chosen by comparisons with no branch.
/// A lane whose event lies past a grid point moves only its time. Once that is recorded, it gets the same pick and no wait.
/// </summary>
internal sealed class SsaBlock : Block
{
    private readonly RandomFlow[] flows;
    private readonly LaneStreams stream;
    private readonly Area waits;
    private readonly Area picks;
    private readonly Address heldPick;
    private readonly LaneStreams heldStream;
    private ColumnRoutine step = null!;

    public SsaBlock(Worker worker, DirectMethod twin, InstructionSet set, int vectors) : base(worker, set, vectors)
    {
        flows = twin.Flows;
        stream = new LaneStreams(Columns, Replication.Streams, [twin.Stream]);
        (waits, picks, heldPick) = (Columns.Add(1), Columns.Add(1), Columns.Add(1)[0]);
        heldStream = new LaneStreams(Columns, Replication.Streams, [twin.Stream]);
    }

    protected override void Prepare()
    {
        Columns.Allocate();
        step = new ColumnRoutine(Event(), Set, Vectors, isChain: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Step(Span<byte> flags, int vectors)
    {
        var streams = stream.First(vectors);
        Replication.Streams.Sampler.Exponentials(streams, Columns.Span(waits, vectors));
        if (flows.Length > 1) streams.Uniforms(Columns.Span(picks, vectors));
        AmendDraws();
        step.Run(Columns.All, flags, vectors);
    }

    protected override void Begin(int lane, Lane state)
    {
        stream.Seed(lane, state.Replication);
        SetHorizon(lane, state);
    }

    protected override Verdict Attend(int lane, Lane state)
    {
        var next = Replication.Now;
        LaneSteps--;
        if (IsStopped()) return Verdict.Ended;
        if (double.IsNaN(next)) return Verdict.NeedsClock;
        if (next >= Timeline.End) return RunOut(state);

        while (Instant.Latest(Timeline.Grid[state.Rows]) <= next) Record(state);
        SetHorizon(lane, state);
        Columns[heldPick, lane] = Columns[picks[0], lane];
        heldStream[0, lane] = stream[0, lane];
        Amended.Add(lane);
        return Verdict.GoesOn;
    }

    protected override void Amend(int lane, Lane state)
    {
        if (!state.IsNew)
        {
            (Columns[waits[0], lane], Columns[picks[0], lane]) = (0, Columns[heldPick, lane]);
            stream[0, lane] = heldStream[0, lane];
        }

        state.IsNew = false;
    }

    protected override double TimeAt(double progress) => progress;

    private void SetHorizon(int lane, Lane state) =>
        Columns[Horizon, lane] = Timeline.Grid.IsEmpty
            ? Timeline.End
            : Math.Min(Instant.Latest(Timeline.Grid[state.Rows]), Timeline.End);

    private Listing Event()
    {
        var (tape, facts) = (new Tape(), new RateFacts(Limits.Count));
        Wire Content(int slot) => tape.Load(States[slot]);
        var scope = Replication.Plan.Scope;
        var compiler = new ExprCompiler(tape, scope) { Slots = Content };
        for (var slot = Scope.TimeSlot + 1; slot < States.Count; slot++)
        {
            if (scope.IsCounted(scope.SlotNames[slot])) facts.IsCount(Content(slot));
        }

        var (sums, total, sound) = (new Wire[flows.Length], tape.Constant(0), tape.Constant(1));
        for (var f = 0; f < flows.Length; f++)
        {
            var plain = compiler.CompileRate(flows[f].Flow.Rate);
            var rate = facts.WhileOn(plain, flows[f], Content);
            if (!facts.IsSound(plain)) sound &= rate >= 0;
            sums[f] = total += rate;
        }

        if (sound.Constant is null) sound &= total < double.PositiveInfinity;
        var now = Content(Scope.TimeSlot);
        var next = sound.Select(now + tape.Load(waits[0]) / total, tape.Constant(double.NaN));
        var fires = next < tape.Load(Horizon);
        var stops = Replication.Plan.Model.StopWhen is { } stop ? compiler.Compile(stop) : tape.Constant(0);
        fires &= !stops;

        var pick = tape.Load(picks[0]) * total;
        var changes = ChosenChanges.Of(flows, f => sums[f - 1] <= pick, fires);
        return new Listing(tape, [(stops.Select(now, next), States[Scope.TimeSlot]),
            .. changes.Select(each => (Content(each.Slot) + each.Change, States[each.Slot]))], !fires);
    }
}
