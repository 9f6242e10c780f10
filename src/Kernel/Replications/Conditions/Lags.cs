using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Replications;

/// <summary>A model's <c>lag</c> calls, and the history of each one's input.</summary>
internal sealed class Lags
{
    private readonly Dictionary<string, History> histories;

    public Lags(ReplicationState replication)
    {
        Calls = [.. replication.Plan.Model.Formulas.OrderBy(formula => formula.Name, StringComparer.Ordinal)
            .Where(formula => formula.Value is Call { Function: Function.Lag })];
        histories = Calls.ToDictionary(call => Input(call.Value), call =>
            new History(!replication.Plan.Varies(call.Value.Arguments[0])));
    }

    /// <summary>The hidden formulas that lowering made of them.</summary>
    public ImmutableArray<Formula> Calls { get; }

    public History this[Expr lag] => histories[Input(lag)];

    private static string Input(Expr lag) => ((Reference)lag.Arguments[0]).Name;
}

/// <summary>Compiles expressions for one replication, in which a <c>lag</c> reads that replication's past.</summary>
internal class LagCompiler(ReplicationState replication) : ExprCompiler(new Tape(), replication.Plan.Scope)
{
    protected virtual Wire Era(History history, Wire time, Expr lag) => Tape.Invoke(x => history.EraAt(x[0]), time);

    protected override Wire Unsupported(Expr expr)
    {
        if (expr is not Call { Function: Function.Lag, Arguments: [_, var lag, var before] }) return base.Unsupported(expr);
        var (history, then) = (replication.Lags[expr], Time() - Compile(lag));

        // Rounding in the subtraction must not put a time that ties with a jump before it.
        var era = Era(history, then + Time().Apply(Op.Abs) * (Instant.Tolerance / 4), expr);
        return Tape.Invoke(history.Read, era, then, Compile(before));
    }
}
