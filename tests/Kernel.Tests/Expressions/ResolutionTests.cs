using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Tests.Expressions;

/// <summary>Both x and y run from one end of a step to the other.</summary>
public class ResolutionTests
{
    [Theory]
    [InlineData("exp(-130 * cos(pi * x)^2)", 0.1, 0.8)]
    [InlineData("exp(-((x - 60) / 0.05)^2)", 0, 100)]
    [InlineData("1 / (1 + (x / 0.001)^2)", -1, 30)]
    [InlineData("1 + 0.001 * exp(-1e6 * (x - 50)^2)", 49, 52)]
    [InlineData("tanh(100 * (x - 3)) - tanh(100 * (x - 4))", 0, 9)]
    [InlineData("1000 + x + tanh(100 * (x - 3)) - tanh(100 * (x - 4))", 0, 90)]
    [InlineData("1 / (1 + exp(-100 * (x - 3))) / (1 + exp(100 * (x - 4)))", 0, 9)]
    [InlineData("x * exp(-1000 * x)", 0, 1)]
    [InlineData("1 - tanh(100 * (x - 3))^2", 0, 9)]
    [InlineData("exp(-((mod(x, 24) - 8) / 0.5)^2)", 20, 44.5)]
    [InlineData("if(x > 3 and x < 3.01, 5, 1)", 0, 9)]
    [InlineData("if(x < 3, 0, if(x < 3.01, 3, 2))", 0, 9)]
    [InlineData("max(0, 1 - 100 * abs(x - 3))", 0, 9)]
    [InlineData("sin(x)^100", 0, 3)]
    [InlineData("spike(x)", 0, 9)]
    public void A_step_over_a_peak_is_refused(string text, double start, double end) => Assert.False(Holds(text, start, end));

    [Theory]
    [InlineData("exp(-130 * cos(pi * x)^2)", 0.6, 0.95)]
    [InlineData("exp(-130 * cos(pi * x)^2)", 0.49, 0.51)]
    [InlineData("exp(-((x - 60) / 0.05)^2)", 0, 59.9)]
    [InlineData("x / (1 + x)", 0, 0.9)]
    [InlineData("x / (1 + x) - y / (1 + y)", 0, 0.9)]
    [InlineData("(x - y) * exp(x) + sin(x) - y", 0, 0.5)]
    [InlineData("x^2.5 / (1 + x^2.5)", 0, 0.001)]
    [InlineData("tanh(100 * (x - 3)) - tanh(100 * (x - 4))", 5, 900)]
    [InlineData("if(x < 1, sin(1000 * x), 2) + 0 * sin(1000 * x)", 2, 900)]
    [InlineData("if(x > 30, 0.9, 1)", 0, 90)]
    [InlineData("spike(x)", 4, 900)]
    public void A_step_that_hides_nothing_is_allowed(string text, double start, double end) =>
        Assert.True(Holds(text, start, end));

    [Fact]
    public void A_polynomial_needs_no_test()
    {
        var tape = new Tape();
        Wire[] w = [.. Enumerable.Range(0, 4).Select(i => tape.Load(new Address(i)))];
        var rate = Evaluation.Formula("(x^3 - 2 * x) * exp(y) / y + if(y > 1, x, 0)", w[0], w[1]);
        Assert.Equal(1, Resolution.Holds([rate], Moving(w[2], w[3], w[0])).Constant);
    }

    private static Dictionary<Wire, (Wire Start, Wire End, Enclosure Range)> Moving(Wire start, Wire end, params Wire[] wires) =>
        wires.ToDictionary(wire => wire, _ => (start, end, new Enclosure(start, end)));

    private static bool Holds(string text, double start, double end) => Evaluation.InLanes(w =>
    {
        var rate = Evaluation.Formula(text, w[0], w[1], new Table("spike", [3, 3.01, 3.02], [0, 1, 2e-3]));
        return [Resolution.Holds([rate], Moving(w[2], w[3], w[0], w[1]))];
    }, [[0], [0], [start], [end]])[0][0] != 0;
}
