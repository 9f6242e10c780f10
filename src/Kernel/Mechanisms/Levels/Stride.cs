using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Planning;
using static PoissonPlatform.Kernel.Integration.DormandPrinceTableau;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>How far the levels have come through one slice.</summary>
/// <param name="From">The slice's start.</param>
/// <param name="Length">Its length.</param>
/// <param name="Done">The share of it that lies behind.</param>
/// <param name="Next">The share that the next try covers: 1 at first, and halved by each try that fails.</param>
internal readonly record struct Crossing(Wire From, Wire Length, Wire Done, Wire Next);

/// <summary>
/// One try of Dormand and Prince's 5(4) step, recorded on a tape with no branch. A try that misses the tolerance changes no
/// level, and one that has nothing left to cover changes nothing, so lanes can wait for each other.
/// </summary>
internal sealed class Stride(Plan plan, Tolerance tolerance)
{
    private static readonly double[] Nodes = [0, C2, C3, C4, C5, 1, 1];

    // The last row gives the new levels, whose slope is the seventh.
    private static readonly double[][] Weights =
        [[], [A21], [A31, A32], [A41, A42, A43], [A51, A52, A53, A54], [A61, A62, A63, A64, A65], [B1, 0, B3, B4, B5, B6]];

    private static readonly double[] Errors = [E1, 0, E3, E4, E5, E6, E7];

    /// <summary>The slots of the levels that move.</summary>
    public int[] Slots { get; } = [.. LevelEquations.MovingStates(plan).Select(plan.Scope.Slot)];

    /// <summary>The levels, in the order of <see cref="Slots"/>, and the progress after one try.</summary>
    public (Wire[] Levels, Crossing After) Try(Func<int, Wire> content, Crossing before)
    {
        var tape = before.Done.Tape;
        var share = before.Next.Min(tape.Constant(1) - before.Done);
        var (h, start) = (share * before.Length, before.From + before.Done * before.Length);
        Wire[] old = [.. Slots.Select(content)];
        var (levels, slopes) = (old, new List<Wire[]>());
        foreach (var (node, weights) in Nodes.Zip(Weights))
        {
            var isLast = weights.Length == Nodes.Length - 1;
            if (node > 0)
                levels = [.. old.Select((y, i) =>
                    y + h * (isLast ? slopes[0][i] + Beyond(slopes, weights, i) : Sum(slopes, weights, i)))];
            slopes.Add(Slopes(tape, content, start + h * node, levels));
        }

        var isGood = tape.Constant(1);
        for (var i = 0; i < old.Length; i++)
        {
            var allowed = old[i].Apply(Op.Abs).Max(levels[i].Apply(Op.Abs)) * tolerance.Relative + tolerance.Absolute;
            isGood &= (h * Sum(slopes, Errors, i)).Apply(Op.Abs) - allowed <= 0;
        }

        var after = before with
        {
            Done = isGood.Select(before.Done + share, before.Done),
            Next = isGood.Select(before.Next, before.Next * 0.5),
        };
        return ([.. levels.Select((level, i) => isGood.Select(level, old[i]))], after);
    }

    private static Wire Sum(List<Wire[]> slopes, double[] weights, int i) =>
        weights.Index().Where(w => w.Item != 0).Select(w => slopes[w.Index][i] * w.Item).Aggregate((sum, term) => sum + term);

    // The weighted mean of the slopes less the first, so that a constant slope is followed exactly.
    private static Wire Beyond(List<Wire[]> slopes, double[] weights, int i) =>
        weights.Index().Skip(2).Select(w => (slopes[w.Index][i] - slopes[0][i]) * w.Item).Aggregate((sum, term) => sum + term);

    private Wire[] Slopes(Tape tape, Func<int, Wire> content, Wire time, Wire[] levels)
    {
        Wire Value(int slot) => slot == Scope.TimeSlot ? time : Array.BinarySearch(Slots, slot) is >= 0 and var i
            ? levels[i]
            : content(slot);
        var compiler = new ExprCompiler(tape, plan.Scope) { Slots = Value };
        Wire[] slopes = [.. Slots.Select(_ => tape.Constant(0))];
        foreach (var flow in plan.Flows(null))
        {
            foreach (var (term, isSource) in flow.Sources.Select(term => (term, true))
                .Concat(flow.Targets.Select(term => (term, false))))
            {
                ref var slope = ref slopes[Array.BinarySearch(Slots, plan.Scope.Slot(term.State))];
                var moved = compiler.Resolve(flow.Name) * compiler.Compile(term.Amount);
                slope = isSource ? slope - moved : slope + moved;
            }
        }

        return slopes;
    }
}
