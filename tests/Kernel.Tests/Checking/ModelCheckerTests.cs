using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Kernel.Tests.Checking;

public class ModelCheckerTests
{
    private const string Parts = """

        param beta = 1
        stock S = 1
        stage E for 1 -> Desk
        queue Desk service exponential(1) -> S
        flow arrive: -> Desk @ beta priority 1
        table demand = (0, 1)
        """;

    private static readonly PluginSet Distributions =
        PluginSet.From(System.Reflection.Assembly.Load("PoissonPlatform.Plugins.Delays"));

    private static ImmutableArray<Problem> Problems(Model model) =>
        Record.Exception(() => ModelChecker.Check(model, Distributions)) is { } thrown
            ? Assert.IsType<ModelException>(thrown).Problems
            : [];

    [Theory]
    [InlineData("output S = S + Desk.mean_wait + total(arrive)\noutput a = 1\noutput b = a")]
    [InlineData("let a = lag(b, 1, 0)\nlet b = a")]
    [InlineData("let a = smooth(a, 1, 1, 0) + delay(a, 1, 3, 0)")]
    [InlineData("level x = 1\nflow f: x -> @ x + total(f)")]
    [InlineData("let a = mixture(1, exponential(rate: 2), 2, fixed(demand(t)))")]
    [InlineData("at 1: set beta = 2; move 1 from E to Desk")]
    public void A_sound_model_passes(string text) => Assert.Empty(Problems(PosImporter.Parse(text + Parts)));

    [Theory]
    [InlineData("let a = betta", 9, "Did you mean 'beta'?")]
    [InlineData("let a[1..50] = betta", 16, "Did you mean 'beta'?")]
    [InlineData("let a = Desk.bussy", 9, "Did you mean 'Desk.busy'?")]
    [InlineData("let a = S.busy", 9, "no queue")]
    [InlineData("let a = demand", 9, "is a table")]
    [InlineData("let a = demand(1, 2)", 9, "takes 1 argument")]
    [InlineData("let a = demnd(t)", 9, "Did you mean 'demand'?")]
    [InlineData("let a = exponental(1)", 9, "Did you mean 'exponential'?")]
    [InlineData("let a = sqr(1)", 9, "Did you mean 'sqrt'?")]
    [InlineData("let a = beta(1 + S)", 9, "write '*'")]
    [InlineData("let a = sqrt(1, 2)", 9, "takes 1 argument, but has 2")]
    [InlineData("let a = uniform(1)", 9, "uniform")]
    [InlineData("let a = total(S)", 9, "not stock 'S'")]
    [InlineData("let a = b\noutput b = 1", 9, "is an output")]
    [InlineData("output a = b\noutput b = 1", 12, "outputs above it")]
    [InlineData("let a = b\nlet b = f\nflow f: S -> @ a", 5, "algebraic loop: a -> b -> f -> a")]
    [InlineData("param p = a\nlet a = X\nstock X = p", 7, "start values form an algebraic loop: p -> a -> X -> p")]
    [InlineData("let a = lag(a, 1)", 5, "needs a start value")]
    [InlineData("flow f: beta -> @ 1", 9, "not param 'beta'")]
    [InlineData("flow f: -> Dsk @ 1", 12, "Did you mean 'Desk'?")]
    [InlineData("flow f: -> S @ 1 priority 2", 27, "enters no queue")]
    [InlineData("flow f: -> S @ 1 with arive", 6, "Did you mean 'arrive'?")]
    [InlineData("stage I for 1 -> arrive", 7, "not flow 'arrive'")]
    [InlineData("at 1: set E = 1", 11, "not stage 'E'")]
    [InlineData("at 1: set n = 1\nparam n = 2\ndim d = 1..n", 11, "No event can set 'n'")]
    public void A_mistake_is_reported_once_at_its_place(string text, int column, string cause)
    {
        var problem = Assert.Single(Problems(PosImporter.Parse(text + Parts)));
        Assert.Contains(cause, problem.Cause);
        Assert.Equal((1, column), (problem.Place!.Line, problem.Place.Column));
    }

    [Fact]
    public void A_built_model_gets_all_its_mistakes_with_their_owners()
    {
        var problems = Problems(new Model("built")
        {
            Parameters = [new("a", 1)],
            Formulas = [new("a", 2), new("b", new Reference("missing"))],
            Tables = [new("down", [2, 1], [0, 0]), new("short", [1, 2], [0])],
        });
        Assert.Collection(problems.Select(problem => problem.Cause),
            cause => Assert.Contains("'a' is declared twice", cause),
            cause => Assert.Contains("In formula 'b': 'missing' is not declared", cause),
            cause => Assert.Contains("1 follows 2", cause),
            cause => Assert.Contains("needs 2 values", cause));
    }

    [Fact]
    public void A_built_expression_100000_deep_is_refused()
    {
        var deep = Enumerable.Range(0, 100_000).Aggregate((Expr)1, (inner, _) => -inner);
        Assert.Contains("expression depth", Assert.Single(Problems(new Model("deep") { Formulas = [new("y", deep)] })).Cause);
    }

    [Fact]
    public void A_chain_of_100000_formulas_is_a_loop_only_if_it_closes()
    {
        static Model Chain(Expr last) => new("chain")
        {
            Formulas = [.. Enumerable.Range(0, 100_000).Select(i =>
                new Formula($"x{i}", i < 99_999 ? new Reference($"x{i + 1}") : last))],
        };

        Assert.Empty(Problems(Chain(1)));
        Assert.Contains("100000 in all", Assert.Single(Problems(Chain(new Reference("x0")))).Cause);
    }
}
