using PoissonPlatform.Processes;

namespace PoissonPlatform.Abstractions.Tests.Description;

public sealed class ModelRewritingTests
{
    [Fact]
    public void Listing_and_rewriting_meet_every_expression_in_one_order()
    {
        // Each place that can hold an expression has the next number.
        var model = new Model("all")
        {
            Parameters = [new("p", 1)],
            States = [new("s", StateKind.Stock, 2)],
            Formulas = [new("l", 3)],
            Flows = [new("f", [new("s", 4)], [new("s", 5)], 6) { Priority = 7, Coupling = new("g", 8) }],
            Stages = [new("i", 9, 10)],
            Queues = [new("q", 11, 12) { Capacity = 13, Patience = 14 }],
            Facilities = [new("r", FacilityKind.Resource) { Capacity = 15 }],
            Noises = [new("n", 16, 17) { Correlation = 18 }],
            Events =
            [
                new(new At(19), [new Assignment("s", 20), new Move(21, "s", null)]) { Delay = 22, Precedence = 23 },
                new(new Every(24, 25), []),
                new(new When(26), []),
            ],
            Outputs = [new("o", 27)],
            Time = new() { Start = 28, End = 29, Step = 30 },
            StopWhen = 31,
        };
        var rewritten = new List<(Expr, object)>();
        model.Rewrite((expr, owner) =>
        {
            rewritten.Add((expr, owner));
            return expr;
        });

        Assert.Equal(Enumerable.Range(1, 31), model.Expressions().Select(each => (int)((Number)each.Expr).Value));
        Assert.Equal(rewritten, model.Expressions());
    }

    [Fact]
    public void A_part_is_found_at_any_depth()
    {
        var deep = Enumerable.Range(0, 1_000_000).Aggregate((Expr)new Now(), (inner, _) => -inner);
        var model = new Model("deep") { StopWhen = deep };

        Assert.Equal((true, false), (model.Contains(node => node is Now), model.Contains(node => node is Draw)));
    }
}
