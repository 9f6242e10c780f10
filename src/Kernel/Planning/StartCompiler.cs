using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Planning;

/// <summary>A replication in which start values are drawn.</summary>
internal interface IRandomStart
{
    DrawCompiler Draws(Site site);

    SimulationException Fail(string cause, Place? place = null);
}

/// <summary>
/// Records values as they are at the start, each from its own definition. With no replication to draw in,
/// it serves to find which of them are constants.
/// </summary>
internal sealed class StartCompiler(Tape tape, Scope scope, IRandomStart? replication = null) : ExprCompiler(tape, scope)
{
    protected override Expr? Definition(string name) => Scope.Find(name) switch
    {
        Parameter parameter => parameter.Value,
        State state => state.Start,
        Stage stage => stage.Start,
        Noise noise => noise.Value,
        _ => base.Definition(name),
    };

    protected override Wire Define(string name, Expr definition)
    {
        var declaration = Scope[name];
        Draws = replication?.Draws(Site.Of(declaration, "start"));
        var value = Compile(definition).Number;
        return declaration is Stage or State { Kind: StateKind.Stock } ? Counted(declaration, value) : value;
    }

    // What has no definition is a queue or one of its statistics.
    protected override Wire Leaf(string name) => Tape.Constant(0);

    protected override Wire Time() => Scope.Start is { } start ? Tape.Constant(start) : Unknown();

    // A lag has no past yet, so it is its value from before the start.
    protected override Wire Unsupported(Expr expr) => replication is null ? Unknown()
        : expr is Call { Function: Function.Lag, Arguments: [_, _, var before] } ? Compile(before) : base.Unsupported(expr);

    private Wire Unknown() => Tape.Load(new Address(0));

    private Wire Counted(Declaration stock, Wire start)
    {
        var whole = Scope.CountsAreWhole;
        string Cause(double value) =>
            $"{Site.Of(stock)} starts at {Site.Show(value)}, but it holds " + (value < 0 || !whole
                ? "an amount that is finite and never negative. A level may have either sign."
                : "whole entities, up to 2^53. Make it a level, round its start, or use --method ode.");

        if (start.Constant is { } known)
            return Tape.Constant(Counts.Accept(known, whole) ?? throw new ModelException(Cause(known), stock.Place));
        return replication is null
            ? start
            : Tape.Invoke(x => Counts.Accept(x[0], whole) ?? throw replication.Fail(Cause(x[0]), stock.Place), start);
    }
}
