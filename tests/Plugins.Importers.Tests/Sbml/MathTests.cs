using static PoissonPlatform.Plugins.Importers.Tests.Sbml.SbmlText;

namespace PoissonPlatform.Plugins.Importers.Tests.Sbml;

public class MathTests
{
    private const double Ln2 = 0.6931471805599453, Pi = System.Math.PI;

    [Theory]
    [InlineData("(plus (plus) (times) (and) (or) (xor))", 2)]
    [InlineData("(plus (and 5) (or 5) (xor 5) (minus 4) (max 7))", 6)]
    [InlineData("(plus (xor 1 2 3) (times 2 (xor true true)))", 1)]
    [InlineData("(plus (lt 1 2 3) (times 2 (lt 1 3 2)) (times 4 (eq 2 2 2)) (times 8 (geq 3 3 1)))", 13)]
    [InlineData("(plus (implies false false) (times 2 (implies true false)))", 1)]
    [InlineData("(quotient -7 2)", -3)]
    [InlineData("(quotient 7 2)", 3)]
    [InlineData("(rem -7 2)", -1)]
    [InlineData("(rem 7.5 -2)", 1.5)]
    [InlineData("(plus (root 9) (root (degree 4) 16))", 5)]
    [InlineData("(root (degree 3) -8)", -2)]
    [InlineData("(plus (log 1000) (log (logbase 2) 32) (ln exponentiale))", 9)]
    [InlineData("(plus (sec (divide pi 3)) (csc (divide pi 6)) (cot (divide pi 4)))", 5)]
    [InlineData("(plus (sech (ln 2)) (csch (ln 2)) (coth (ln 2)))", 0.8 + 4 / 3.0 + 5 / 3.0)]
    [InlineData("(plus (arcsec 2) (arccsc 2) (arccot -1))", Pi / 4)]
    [InlineData("(plus (arcsech 0.8) (arccsch (divide 4 3)) (arccoth (divide 5 3)))", 3 * Ln2)]
    [InlineData("(plus (factorial 5) (ceiling -1.5) (floor -1.5))", 117)]
    [InlineData("(piecewise (piece 1 false) (piece 2 true) (piece 3 true) (otherwise 4))", 2)]
    [InlineData("(piecewise (otherwise 4))", 4)]
    [InlineData("(piecewise (piece 1 false))", double.NaN)]
    [InlineData("(semantics (minus infinity))", double.NegativeInfinity)]
    [InlineData("@avogadro", 6.02214179e23)]
    public void Each_operator_has_its_MathML_meaning(string math, double value) =>
        Import(Parameter("x"), Always("x", math)).Follows("x", value, value);

    [Theory]
    [InlineData("<cn type='e-notation'> 1.5 <sep/> -3 </cn>", 0.0015)]
    [InlineData("<cn type='rational'> -3 <sep/> 4 </cn>", -0.75)]
    [InlineData("<cn type='integer'> +12 </cn>", 12)]
    public void Numbers_come_in_several_types(string number, double value) =>
        Import(Parameter("x"), Always("x", "7").Replace("<cn> 7 </cn>", number)).Follows("x", value, value);

    [Fact]
    public void Long_sums_and_long_lists_of_pieces_are_within_the_limit_on_depth()
    {
        var sum = Enumerable.Range(1, 600).Aggregate("0", (all, k) => $"(plus {all} {k})");
        var pieces = string.Concat(Enumerable.Range(0, 600).Select(k => $"(piece {k} (leq (times 299 @time) {k}))"));
        var model = Import(Parameter("x"), Parameter("y"), Always("x", sum), Always("y", $"(piecewise {pieces} (otherwise -1))"));
        model.Follows("x", 180300, 180300);
        model.Follows("y", 0, 299, 598, -1);
    }

    [Fact]
    public void A_functions_arguments_hide_the_models_names_and_those_of_its_caller() => Import(
        Function("f", "(lambda (bvar x) (bvar y) ($g y x))"), Function("g", "(lambda (bvar x) (bvar y) (minus x y))"),
        Parameter("x", 10), Parameter("y"), Always("y", "($f @time x)")).Follows("y", 10, 9, 8);

    [Fact]
    public void Before_the_start_a_delay_sees_assignments_at_negative_times_and_nothing_moving()
    {
        var model = Import(
            Parameter("x", 5), Parameter("c"), Parameter("a"), Parameter("b"), Parameter("d"), Parameter("e"),
            Initially("c", "@time"), Initially("e", "(@delay (plus x @time) 3)"), Rate("x", "1"),
            Always("a", "(@delay (plus x c) 2)"), Always("b", "(@delay (@rateOf x) 1.5)"), Always("d", "(@delay a 1)"));
        model.Follows("a", 3, 4, 5, 6);
        model.Follows("b", 0, 0, 1, 1);
        model.Follows("d", 2, 3, 4, 5, 6);
        model.Follows("e", 2, 2);
    }

    [Fact]
    public void A_delay_sees_what_events_did_and_may_stand_in_any_part_of_one()
    {
        var model = Import(
            Function("late", "(lambda (bvar v) (@delay v 1))"), Parameter("p", 1), Parameter("q"), Parameter("wait", 2),
                Parameter("x"),
            Parameter("y"), Parameter("z"), Rate("x", "1"), Always("y", "($late p)"), Always("z", "(@delay x wait)"),
            Event("(geq @time 1.5)", "p=4;wait=0"), Event("(gt ($late x) 1.25)", "q=(@delay x 2)", "($late p)", "($late p)"));
        model.Follows("y", 1, 1, 1, 4);
        model.Follows("z", 0, 0, 2, 3);
        model.Follows("q", 0, 0, 0, 0, 0.25);
    }

    [Fact]
    public void A_delay_may_vary_and_reach_before_the_start() =>
        Import(Parameter("x", 1), Parameter("y"), Rate("x", "1"), Always("y", "(@delay x (abs (minus 3 @time)))"))
            .Follows("y", 1, 1, 2, 4, 4);

    // x' = -x(t - 1) from x = 1, by the method of steps.
    [Fact]
    public void A_delay_in_a_rate_makes_a_delay_equation() =>
        Import(Parameter("x", 1), Rate("x", "(minus (@delay x 1))")).Follows("x", 1, 0, -0.5, -1 / 6.0);

    [Theory]
    [InlineData("(@distrib/exponential 4)", 0.25, 0.25)]
    [InlineData("(@distrib/gamma 4 3)", 12, 6)]
    [InlineData("(ln (@distrib/lognormal 1 0.5))", 1, 0.5)]
    [InlineData("(@distrib/normal 0 1 0 infinity)", 0.797885, 0.602810)]
    [InlineData("(@distrib/binomial 3 0.5 2 3)", 2.25, 0.433013)]
    [InlineData("(@distrib/laplace 2)", 0, 2.828427)]
    [InlineData("(@distrib/chisquare 8)", 8, 4)]
    [InlineData("(@distrib/rayleigh 1)", 1.253314, 0.655136)]
    public void Distributions_take_the_packages_arguments(string draw, double mean, double sd)
    {
        var model = Import(Compartment(), Species("X", 0), Initially("X", draw));
        var sample = model.Prepare(new() { Until = 0, Replications = 20_000 }).Run()["X"];
        Statistically.Equal(mean, sample);

        // Four standard errors at the exponential's kurtosis, the greatest of these.
        Assert.Equal(sd, sample.Sd, 0.04 * sd);
    }
}
