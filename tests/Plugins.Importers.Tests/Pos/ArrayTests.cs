using static PoissonPlatform.Plugins.Importers.Tests.Pos.PosText;

namespace PoissonPlatform.Plugins.Importers.Tests.Pos;

public class ArrayTests
{
    private const string Dims = "\ndim age = 1..3\ndim sex = female, male\ndim life = egg, larva, adult\ndim late = larva, adult";

    [Theory]
    [InlineData("stock S[sex] = 9", "S[female] = 9; S[male] = 9")]
    [InlineData("param p[a in age] = a / 10", "p[1] = 1 / 10; p[2] = 2 / 10; p[3] = 3 / 10")]
    [InlineData("param p[sex] = 1, 2\nstock S[sex] = p[sex]",
        "p[female] = 1; p[male] = 2; S[female] = p[female]; S[male] = p[male]")]
    [InlineData("param C[1..2, sex] = [[1, 2], [3, 4]]", "C[1,female] = 1; C[1,male] = 2; C[2,female] = 3; C[2,male] = 4")]
    [InlineData("param C[1..2, 1..2] = 1, 2,\n 3, 4", "C[1,1] = 1; C[1,2] = 2; C[2,1] = 3; C[2,2] = 4")]
    [InlineData("stock S[2] = 5\nstock S[age] = 0", "S[1] = 0; S[2] = 5; S[3] = 0")]
    [InlineData("stock S[life] = 0\nstock S[late] = 1\nstock S[adult] = 2", "S[egg] = 0; S[larva] = 1; S[adult] = 2")]
    [InlineData("param m[i in 1..3, j in i + 1..3] = 0", "m[1,2] = 0; m[1,3] = 0; m[2,3] = 0")]
    [InlineData("param m[i in sex, j in sex where i != j] = 0", "m[female,male] = 0; m[male,female] = 0")]
    [InlineData("param p[s in late] = if(s == adult, 7, 8)", "p[larva] = 8; p[adult] = 7")]
    [InlineData("param p[sex] = 1\nlet p = sum(p) / size(sex)", "p[female] = 1; p[male] = 1; p = (p[female] + p[male]) / 2")]
    public void An_array_is_spelt_out(string text, string values) => Assert.Equal(values, Values(Read(text + Dims)));

    [Theory]
    [InlineData("sum(a in age, a * S[a])", "Add(Multiply(1 S[1]) Multiply(2 S[2]) Multiply(3 S[3]))")]
    [InlineData("prod(a in 2..3, S[a - 1])", "Multiply(S[1] S[2])")]
    [InlineData("max(a in age where a != 2, S[a])", "Max(S[1] S[3])")]
    [InlineData("min(a in age, if(a > 1, S[a - 1], 0))", "Min(0 S[1] S[2])")]
    [InlineData("sum(a in 1..0, S[a])", "0")]
    [InlineData("sum(s in late, L[s - 1])", "Add(L[egg] L[larva])")]
    [InlineData("sum(s in egg..larva, L[s + 1])", "Add(L[larva] L[adult])")]
    [InlineData("sum(a in age, S[mod(a, 3) + 1])", "Add(S[2] S[3] S[1])")]
    [InlineData("sum(a in [1, 3], Q[a].busy * f[a](a))", "Add(Multiply(Q[1].busy f[1](1)) Multiply(Q[3].busy f[3](3)))")]
    public void A_sum_over_indices_is_one_flat_call(string text, string tree) => Assert.Equal(tree, Tree(
        Read($"let y = {text}\nstock S[age] = 0\nstock L[life] = 0\nqueue Q[age] service 1\ntable f[age] = (0, 1){Dims}")
            .Formulas[0].Value));

    [Fact]
    public void Events_and_actions_take_indices()
    {
        var model = Read(
            "stock S[sex] = 0\nwhen[s in sex] S[s] > 1: set S[s] = 0\nat 1: set S[s in sex] = s; move[sex] 1 to S[sex]" + Dims);
        Assert.Equal(
            [
                "when S[female] > 1: set S[female] = 0", "when S[male] > 1: set S[male] = 0",
                "at 1: set S[female] = 1; set S[male] = 2; move 1 to S[female]; move 1 to S[male]",
            ],
            model.Events.Select(e => e.ToString()));
    }

    [Fact]
    public void Params_that_shape_an_array_are_fixed_and_no_others()
    {
        var model = Read(
            "dim d = 1..n\nparam n = 2 * m\nparam m = 2\nparam k = 1\nlet y[i in d] = if(i < n, y[i + 1], 0) + if(i < k, 1, 2)");
        Assert.Equal(["n", "m"], model.Parameters.Where(p => p.FixedBecause is not null).Select(p => p.Name));
        Assert.Equal("0 + if(4 < k, 1, 2)", $"{model.Formulas[3].Value}");
    }

    [Fact]
    public void A_full_contact_matrix_and_a_long_ring_are_spelt_out()
    {
        var model = Read("""
            dim age = 1..100
            dim patch = 1..10000
            param C[a in age, b in age] = 1 / (1 + abs(a - b))
            stock S[age] = 1000
            stock I[age] = 1
            stock N[patch] = 5
            flow f[a in age]: S[a] -> I[a] @ S[a] * sum(b in age, C[a, b] * I[b])
            flow hop[p in patch]: N[p] -> N[mod(p, size(patch)) + 1] @ N[p]
            """);
        Assert.Equal("C[100,100] * I[100]", $"{model.Flows[99].Rate.Arguments[1].Arguments[99]}");
        Assert.Equal("1 N[10000] -> 1 N[1] @ N[10000]", Arrow(model.Flows[^1]));
        Assert.All(model.Expressions().Where(e => e.Owner is Declaration).SelectMany(e => e.Expr.Walk()), node =>
            Assert.NotNull(node.Place));
    }

    [Theory]
    [InlineData("flow f[a in age]: S[a] -> S[a + 1] @ 1", "S[4] is out of range")]
    [InlineData("let y[s in life] = y[s + 1]", "after 'adult'")]
    [InlineData("stock S[4] = 1", "out of range")]
    [InlineData("let y = S", "is an array")]
    [InlineData("let y = S[1, 2]", "takes 1 index")]
    [InlineData("let y = S[1.5]", "whole number")]
    [InlineData("let y = S[t]", "Only numbers, indices and constant params")]
    [InlineData("let y = S[femal]", "Did you mean 'female'?")]
    [InlineData("let y[a in aeg] = 1", "Did you mean 'age'?")]
    [InlineData("let y[age, age] = S[age]", "either index")]
    [InlineData("let y[a in age] = sum(a in age, S[a])", "already in use")]
    [InlineData("param p[age] = 1, 2", "needs 3 values")]
    [InlineData("param p[age, sex] = (1, 2, 3), (4, 5, 6)", "needs 3 values")]
    [InlineData("param p[1..2] = 1\nparam p[2..3] = 2", "'p[2]' is declared twice")]
    [InlineData("level S[1] = 1", "declared twice")]
    [InlineData("dim d = 1..size(d)", "depend on each other")]
    [InlineData("dim d = 1..1e9", "limit on array elements")]
    [InlineData("dim d = 1..2000\nparam p[d, d] = 0", "limit on array elements")]
    [InlineData("dim d = 1..9000\nlet y[d] = sum(j in d, j)", "limit on terms")]
    public void A_mistake_in_an_array_is_named(string text, string cause) =>
        Assert.Contains(cause, Mistake(text + "\nstock S[age] = 0" + Dims).Cause);
}
