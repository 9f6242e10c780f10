using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>Writes the history of one <c>lag</c>'s input as the motion goes on.</summary>
internal sealed class LagHistory
{
    public const int MostPieces = 5_000_000;
    private const int MostHalvings = 16;

    private readonly ReplicationState replication;
    private readonly DenseOutput output;
    private readonly Formula call;
    private readonly History history;
    private readonly Routine input;
    private readonly Routine lag;
    private readonly PeakGuard? guard;
    private readonly bool isCurved;

    public LagHistory(ReplicationState replication, DenseOutput output, Formula call)
    {
        (this.replication, this.output, this.call, history) = (replication, output, call, replication.Lags[call.Value]);
        var board = replication.Switchboard;
        var wire = board.Compiler.Compile(call.Value.Arguments[0]);
        (input, isCurved) = (board.Routine([wire]), board.Compiler.Varies(wire));
        guard = PeakGuard.For(replication, output, [wire]);
        lag = replication.Compile(call.Value.Arguments[1]);
    }

    public void Start() => history.Clear(replication.Now);

    /// <summary>How far back it looks now.</summary>
    public double Lag()
    {
        var time = lag.Evaluate();
        return time >= -1e-9 ? time : throw Fail($"is not known: its lag is {Site.Show(time)}, but must be 0 or more");
    }

    /// <summary>Adds a stretch of the present step.</summary>
    public void Extend(double from, double to)
    {
        var first = At(from);
        if (!isCurved) history.Append(from, to, new Quartic(first, 0), first);
        for (var (start, length) = (from, to - from); isCurved && start < to && history.Count <= MostPieces;)
        {
            var end = guard?.ResolvedUntil(start, length >= to - start ? to : start + length) ?? to;
            var last = At(end);
            Extend(start, end, first, last, MostHalvings);
            (start, length, first) = (end, 4 * (end - start), last);
        }

        if (lag.IsConstant) history.Forget(from - lag.Results[0]);
        if (history.Count > MostPieces) throw Fail($"needs a longer past than the limit of {MostPieces} pieces");
    }

    public void SaveOrRestore(Snapshot snapshot) => history.SaveOrRestore(snapshot);

    // The steps follow the levels, but the input may also read t, so a piece is halved until it fits.
    private void Extend(double from, double to, double first, double last, int halvings)
    {
        const double check = 0.1180339887;
        var (length, middle) = (to - from, At(from + (to - from) / 2));
        var path = Quartic.Through(first, At(from + length / 4), middle, At(to - length / 4), last);
        var misfit = Math.Abs(path.At(check) - At(from + check * length));
        if (halvings > 0 && misfit > output.Tolerance.Of(Math.Abs(first) + Math.Abs(last)) && length > 1e-12 * Math.Abs(to))
        {
            Extend(from, from + length / 2, first, middle, halvings - 1);
            Extend(from + length / 2, to, middle, last, halvings - 1);
        }
        else history.Append(from, to, double.IsFinite(path.Swing) ? path : new Quartic(first, 0), last);
    }

    private double At(double time)
    {
        output.Show(time);
        return input.Evaluate();
    }

    private SimulationException Fail(string predicate) => replication.Fail($"the {call.Name} {predicate}", call.Place);
}
