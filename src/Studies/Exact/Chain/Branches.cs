using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Studies.Structure;

namespace PoissonPlatform.Studies.Exact;

/// <summary>
/// Goes through every outcome of the discrete draws in a piece of work, by doing the work again for each:
/// <c>Begin(); do work(); while (Next());</c>. Later draws may depend on earlier ones.
/// </summary>
internal sealed class Branches(Plan plan, double[] values, CancellationToken cancellation)
{
    private const int MostOutcomes = 5_000_000;

    private readonly List<((double Value, double Probability)[] Atoms, int Taken, Draw Draw)> path = [];
    private int depth;
    private int outcomes;

    /// <summary>The probability of the draws made so far in this pass.</summary>
    public double Weight { get; private set; } = 1;

    public void Begin()
    {
        path.Clear();
        (depth, outcomes, Weight) = (0, 0, 1);
    }

    public bool Next()
    {
        while (path.Count > 0 && path[^1].Taken + 1 == path[^1].Atoms.Length) path.RemoveAt(path.Count - 1);
        if (path.Count == 0) return false;
        cancellation.ThrowIfCancellationRequested();
        if (++outcomes > MostOutcomes)
        {
            throw MarkovForm.Refusal(
                $"the draws made with '{path[0].Draw}' pass the limit of {Say.Count(MostOutcomes)} joint outcomes",
                path[0].Draw.Place);
        }

        path[^1] = path[^1] with { Taken = path[^1].Taken + 1 };
        (depth, Weight) = (0, 1);
        return true;
    }

    /// <summary>Compiles expressions over the chain's values, with their draws made here.</summary>
    public Routine Compile(IEnumerable<Expr> exprs) => Compile(compiler => exprs.Select(compiler.Compile));

    public Routine Compile(Func<ExprCompiler, IEnumerable<Wire>> record, ExprCompiler? compiler = null)
    {
        compiler ??= new ExprCompiler(new Tape(), plan.Scope);
        compiler.Draws = Record;
        return new Routine(compiler.Tape, record(compiler), values);
    }

    private Wire Record(Draw draw, Wire wanted, ExprCompiler compiler)
    {
        var (law, arguments) = BoundDraw.Of(draw, plan.Plugins);
        (double[] Arguments, (double, double)[] Atoms)? last = null;
        double Take(ReadOnlySpan<double> given)
        {
            if (given[0] == 0) return 0;
            if (depth == path.Count)
            {
                if (last is not { } known || !given.SequenceEqual(known.Arguments))
                    last = (given.ToArray(), AtomsOf(draw, law, given[1..]));
                path.Add((last.Value.Atoms, 0, draw));
            }

            var (atoms, taken, _) = path[depth++];
            Weight *= atoms[taken].Probability;
            return atoms[taken].Value;
        }

        return compiler.Tape.Invoke(Take, [wanted, .. arguments.Select(compiler.Compile)]);
    }

    private static (double, double)[] AtomsOf(Draw draw, Law law, ReadOnlySpan<double> arguments) =>
        law.Refuse(arguments) is { } cause ? throw new ModelException($"'{draw}' cannot be drawn: {cause}.", draw.Place)
        : Atoms.Of(law, arguments) ?? throw MarkovForm.Refusal($"'{draw}' can take too many values to list", draw.Place);
}
