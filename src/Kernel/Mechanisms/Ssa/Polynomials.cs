using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Kernel.Replications;

namespace PoissonPlatform.Kernel.Mechanisms.Ssa;

/// <summary>
/// The rates that are sums of mass-action terms, in flat arrays. Such a rate never falls when a stock grows, so its value at
/// the stocks' ceilings bounds it. It is 0 wherever its flow is off, so it needs no check.
/// </summary>
internal sealed class Polynomials
{
    private const int MostTerms = 16;
    private const int MostFactors = 6;
    private const int Depth = 12;

    /// <summary>A flow that needs more of a stock could be off at a content whose ceiling turns it on.</summary>
    private const double GreatestNeed = 4;

    private readonly Scope scope;
    private readonly int[] firstFactor;
    private readonly Factor[] factors;

    public Polynomials(Plan plan, RandomFlow[] flows)
    {
        scope = plan.Scope;
        var compiler = new ExprCompiler(new Tape(), scope);
        var all = new List<Factor>();
        firstFactor = new int[flows.Length + 1];
        for (var f = 0; f < flows.Length; f++)
        {
            // With no guard a stock may be negative, and no rate is sure to rise with it.
            var terms = flows[f].IsPlain && plan.Settings.Guard != Guard.None
                ? Expand(compiler.CompileRate(flows[f].Flow.Rate), Depth)
                : null;
            if (terms is not null && terms.TrueForAll(term => IsSound(term, flows[f]))) all.AddRange(terms.SelectMany(Flatten));
            firstFactor[f + 1] = all.Count;
        }

        factors = [.. all];
    }

    public bool Holds(int flow) => firstFactor[flow + 1] > firstFactor[flow];

    public IEnumerable<int> Reads(int flow) =>
        factors[firstFactor[flow]..firstFactor[flow + 1]].Where(factor => factor.Slot >= 0).Select(factor => factor.Slot);

    public double Rate(int flow, double[] contents)
    {
        double sum = 0, product = 1;
        foreach (var (slot, number) in factors.AsSpan(firstFactor[flow], firstFactor[flow + 1] - firstFactor[flow]))
        {
            if (slot >= 0) product *= contents[slot] - number;
            else (sum, product) = (sum + product * number, 1);
        }

        return sum;
    }

    private static IEnumerable<Factor> Flatten(Product term) => term.Factors.Append(new Factor(-1, term.Coefficient));

    // X (X - 1) ... must start at X and leave no gap, and must reach as far as the flow's need.
    private static bool IsSound(Product term, RandomFlow flow) =>
        term is { Coefficient: >= 0 and < 1e100, Factors.Length: <= MostFactors }
        && term.Factors.All(factor => factor.Number == 0
        || (factor.Number < GreatestNeed && term.Factors.Contains(factor with { Number = factor.Number - 1 })))
        && flow.Sources.All(leg => leg.Need == 0 || term.Factors.Contains(new Factor(leg.Compartment.Slot, leg.Need - 1)));

    private List<Product>? Expand(Wire wire, int depth)
    {
        if (wire.Constant is { } known) return [new Product(known, [])];
        if (wire.Node.Op == Op.Subtract && wire.Operand(1).Constant is > 0 and var less && Stock(wire.Operand(0)) is { } lessened)
            return [new Product(1, [new Factor(lessened, less)])];
        if (Stock(wire) is { } slot) return [new Product(1, [new Factor(slot, 0)])];
        if (depth == 0 || wire.Node.Op is not (Op.Add or Op.Multiply or Op.Divide)) return null;

        var (left, right) = (Expand(wire.Operand(0), depth - 1), Expand(wire.Operand(1), depth - 1));
        if (left is null || right is null) return null;
        List<Product>? terms = wire.Node.Op switch
        {
            Op.Add => [.. left, .. right],
            Op.Multiply =>
                [.. left.SelectMany(a =>
                    right.Select(b => new Product(a.Coefficient * b.Coefficient, [.. a.Factors, .. b.Factors])))],
            _ => right is [{ Factors: [] } divisor]
                ? [.. left.Select(a => a with { Coefficient = a.Coefficient / divisor.Coefficient })]
                : null,
        };
        return terms?.Count <= MostTerms ? terms : null;
    }

    private int? Stock(Wire wire) =>
        wire.Node.Op == Op.Load && wire.Tape.Cells[wire.Node.A].Offset is > Scope.TimeSlot and var slot
            && scope.IsCounted(scope.SlotNames[slot])
            ? slot
            : null;

    /// <summary>A stock's content less a number. With no slot, the number is the coefficient that closes a term.</summary>
    private readonly record struct Factor(int Slot, double Number);

    private sealed record Product(double Coefficient, Factor[] Factors);
}
