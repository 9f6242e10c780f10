using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;

namespace PoissonPlatform.Kernel.Lowering;

/// <summary>
/// Noise that is tied to its last value. A hidden standard normal follows an autoregression, and the noise's draw is the law's
/// quantile at that normal's level. So the law is kept exactly, and only the autoregression's coefficient needs calibrating.
/// </summary>
internal sealed class CorrelatedNoise
{
    private static readonly Expr StandardNormal = new Draw("normal", 0, 1);
    private readonly Plan plan;
    private readonly Noise noise;
    private readonly Draw draw;
    private readonly BoundDraw bound;
    private readonly Law normal;

    /// <param name="plan">The plan.</param>
    /// <param name="noise">A noise with a correlation.</param>
    /// <param name="calibrated">The coefficients found so far, by text, so that an array of noises calibrates once.</param>
    public CorrelatedNoise(Plan plan, Noise noise, Dictionary<string, Expr> calibrated)
    {
        (this.plan, this.noise) = (plan, noise);
        var draws = Outermost(noise.Value).ToList();
        (draw, bound) = draws is [var only] ? (only, BoundDraw.Of(only, plan.Plugins)) : throw NotOneLaw();
        if (bound.Values.Any(value => Outermost(value).Any())) throw NotOneLaw();
        if (Outermost(noise.Correlation!).Any()) throw Refusal("draws its correlation. Make that a param");
        if (Outermost(noise.Interval).Any())
            throw Refusal("has a correlation, so its hold time cannot be a draw. Make that a param or a noise");
        normal = BoundDraw.Of((Draw)StandardNormal with { Place = noise.Place }, plan.Plugins).Law;

        var name = Hidden.Name($"latent {noise.Name}");
        Latent = new Parameter(name, StandardNormal) { Place = noise.Place };
        Value = Given(new Reference(name));
        var text = $"{noise.Value} correlation {noise.Correlation}";
        var isWritten = !noise.Value.Contains(node => node is Opaque or Draw { Data.IsEmpty: false });
        var coefficient = (isWritten ? calibrated.GetValueOrDefault(text) as Number : null) ?? Coefficient();
        calibrated[text] = coefficient;
        Innovation = new Assignment(
            name, coefficient * new Reference(name) + Notation.Sqrt(1 - coefficient * coefficient) * StandardNormal);
    }

    public Parameter Latent { get; }

    /// <summary>Moves the hidden normal one hold time on.</summary>
    public Assignment Innovation { get; }

    /// <summary>The noise, given the hidden normal.</summary>
    public Expr Value { get; }

    private static IEnumerable<Draw> Outermost(Expr expr) => expr is Draw draw ? [draw] : expr.Arguments.SelectMany(Outermost);

    private double NormalCdf(double z) => normal.Cdf([0, 1], z);

    private Expr Given(Expr latent) =>
        noise.Value.Rewrite(node => ReferenceEquals(node, draw)
            ? new Opaque($"quantile of {draw}", Quantile, [latent, .. bound.Values]) : node);

    private double Quantile(ReadOnlySpan<double> x)
    {
        var cause = bound.Law.Refuse(x[1..]) ?? (double.IsFinite(bound.Law.Variance(x[1..])) ? null : Calibration.NoVariance);
        return cause is null
            ? bound.Law.Quantile(x[1..], Math.Clamp(NormalCdf(x[0]), 1e-300, Math.BitDecrement(1.0)))
            : throw new DrawException($"{Site.Of(noise)} cannot draw from {draw.Distribution}: {cause}");
    }

    /// <summary>A number if the law and the correlation are constant, and else a call that calibrates as they change.</summary>
    private Expr Coefficient()
    {
        // Cell 0 holds the hidden normal, and the cells after it hold what the noise reads that is not constant.
        var changing = noise.Value.Walk().Where(node => node is Now or Reference && plan.Scope.Constant(node) is null)
            .DistinctBy(node => node.ToString()).ToList();
        var cells = changing.Select(node => node.ToString()).Prepend("").Select((text, cell) => (text, cell)).ToDictionary();
        var compiler = new ExprCompiler(new Tape(), plan.Scope);
        Reference Cell(int cell) => new(Hidden.Name($"cell {cell}"));
        foreach (var cell in cells.Values) compiler.Bind(Cell(cell).Name, compiler.Tape.Load(new Address(cell)));
        var shape = Given(Cell(0))
            .Rewrite(node => node is Now or Reference && cells.TryGetValue(node.ToString(), out var cell) ? Cell(cell) : node);

        var values = new double[cells.Count];
        var calibration =
            new Calibration(Site.Of(noise), new Routine(compiler.Tape, [compiler.Compile(shape)], values), values, NormalCdf);
        if (changing.Count > 0 || plan.Scope.Constant(noise.Correlation!) is not { } correlation)
            return new Opaque($"coefficient of {noise.Name}", calibration.Coefficient, [noise.Correlation!, .. changing]);
        try
        {
            return calibration.Coefficient([correlation]);
        }
        catch (DrawException wrong)
        {
            throw new ModelException(wrong.Message + ".", noise.Place);
        }
    }

    private ModelException NotOneLaw() =>
        Refusal("has a correlation, so it must make exactly one draw. Use 'mixture', or give each draw a noise of its own");

    private ModelException Refusal(string predicate) => new($"{Site.Of(noise)} {predicate}.", noise.Place);
}
