using static PoissonPlatform.Plugins.Importers.Tests.Pos.PosText;

namespace PoissonPlatform.Plugins.Importers.Tests.Pos;

public class ExpressionTests
{
    private static Expr Formula(string text) => Read("let y = " + text).Formulas[0].Value;

    [Theory]
    [InlineData("-2^2", "Negate(Power(2 2))")]
    [InlineData("2^3^2", "Power(2 Power(3 2))")]
    [InlineData("2^-a", "Power(2 Negate(a))")]
    [InlineData("a - b - c", "Subtract(Subtract(a b) c)")]
    [InlineData("a + b + c - d + e", "Add(Subtract(Add(a b c) d) e)")]
    [InlineData("a / b * c", "Multiply(Divide(a b) c)")]
    [InlineData("a + (b + c)", "Add(a Add(b c))")]
    [InlineData("not a < 1 and b or c", "Or(And(Not(Less(a 1)) b) c)")]
    [InlineData("if(t >= dt, .5, 1.e-3)", "If(GreaterOrEqual(t dt) 0.5 0.001)")]
    [InlineData("step(step, gamma) * not", "Multiply(Step(step gamma) not)")]
    [InlineData("and and or", "And(and or)")]
    [InlineData("Desk.busy + `my desk`.served", "Add(Desk.busy my desk.served)")]
    [InlineData("β × R₀ − 感染 ≥ 1", "GreaterOrEqual(Subtract(Multiply(β R₀) 感染) 1)")]
    [InlineData("pi", "3.141592653589793")]
    [InlineData("exponential(rate: 2)", "exponential(rate: 2)")]
    [InlineData("empirical((1, 2), (-3, 0.5))", "empirical((1, 2), (-3, 0.5))")]
    [InlineData("empirical(4, 5)", "empirical((4, 1), (5, 1))")]
    public void Operators_bind_as_in_mathematics(string text, string tree) => Assert.Equal(tree, Tree(Formula(text)));

    [Fact]
    public void A_call_is_a_table_then_a_function_then_a_draw()
    {
        var model = Read(
            "table exp = (0, 1)\ntable `ln` = (0, 1)\nparam pi = 3\nlet y = exp(1) + ln(1) + `ln`(1) + gamma(1, 2) + pi + `t`");
        Assert.Equal(["Lookup", "Call", "Lookup", "Draw", "Reference", "Reference"],
            model.Formulas[0].Value.Arguments.Select(argument => argument.GetType().Name));
    }

    [Theory]
    [InlineData("(", "1", ")")]
    [InlineData("[", "1", "]")]
    [InlineData("-", "x", "")]
    [InlineData("+", "x", "")]
    [InlineData("not ", "x", "")]
    [InlineData("2^", "2", "")]
    [InlineData("a/b*", "c", "")]
    [InlineData("abs(", "x", ")")]
    [InlineData("S[", "1", "]")]
    public void Nesting_100000_deep_is_refused_by_the_limit(string before, string middle, string after)
    {
        var text = string.Concat(Enumerable.Repeat(before, 100_000)) + middle + string.Concat(Enumerable.Repeat(after, 100_000));
        Assert.Contains("limit on expression depth", Mistake("let y = " + text).Cause);
    }

    [Fact]
    public void A_long_sum_of_both_signs_is_flat()
    {
        var sum = Formula("0" + string.Concat(Enumerable.Range(1, 50_000).Select(i => $" - {i} + {2 * i}")));
        Assert.Equal(
            50_000.0 * 50_001 / 2, sum.Arguments.Sum(term => term is Number n ? n.Value : -((Number)term.Arguments[0]).Value));
    }
}
