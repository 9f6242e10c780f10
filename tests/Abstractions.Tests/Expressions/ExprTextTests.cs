using static PoissonPlatform.Notation;

namespace PoissonPlatform.Abstractions.Tests.Expressions;

public class ExprTextTests
{
    private static readonly Expr A = Named("a"), B = Named("b"), C = Named("c");

    [Fact]
    public void Parentheses_stand_only_where_they_keep_the_order_of_evaluation()
    {
        (Expr Built, string Text)[] cases =
        [
            (A + B * C, "a + b * c"), ((A + B) * C, "(a + b) * c"), (A - B - C, "a - b - c"), (A - (B - C), "a - (b - c)"),
            (A + (B + C), "a + (b + c)"), (A / (B * C), "a / (b * c)"), (-A.Pow(2), "-a^2"), ((-A).Pow(2), "(-a)^2"),
            (((Expr)(-2)).Pow(2), "(-2)^2"), (A.Pow(B.Pow(C)), "a^b^c"), (A.Pow(B).Pow(C), "(a^b)^c"), (-(-A), "-(-a)"),
            ((A < B) < C, "(a < b) < c"), (!(A < B) & C, "not a < b and c"), ((A | B) & C, "(a or b) and c"),
            ((!A).Is(B), "(not a) == b"),
        ];
        Assert.Equal(cases.Select(each => each.Text), cases.Select(each => each.Built.ToString()));
    }

    [Theory]
    [InlineData(0.1, "0.1")]
    [InlineData(1e21, "1e21")]
    [InlineData(1.0 / 3, "0.3333333333333333")]
    [InlineData(double.NegativeInfinity, "(-1 / 0)")]
    [InlineData(double.NaN, "(0 / 0)")]
    public void Numbers_read_back_the_same(double value, string text) => Assert.Equal(text, ExprText.Write(value));

    [Fact]
    public void Only_declared_names_are_respelt() =>
        Assert.Equal("sin(A) + DEMAND(t)", ExprText.Write(Sin(A) + new Lookup("demand", T), name => name.ToUpperInvariant()));
}
