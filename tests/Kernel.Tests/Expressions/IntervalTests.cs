using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Tests.Expressions;

public class IntervalTests
{
    private static readonly Table[] Tables =
    [
        new("few", [-2, 0, 0.5, 1, 2, 3], [1, 4, 4, -1, 2, 0]),
        new("stairs", [-2, 0, 0.5, 1, 2, 3], [1, 4, 4, -1, 2, 0]) { Steps = true },
        new("many", [.. Enumerable.Range(-50, 101).Select(i => i / 16.0)],
            [.. Enumerable.Range(0, 101).Select(i => i * i % 7.0)]),
        new("grid", [-1, 0, 2], [1, 5, 2, 0, -3, 4, 2, 2, 9]) { Y = [-2, 0.5, 1] },
    ];

    public static TheoryData<string> Formulas { get; } =
    [
        "x + y", "x - y", "-x * y", "x * x", "x / y", "3 / x", "x / -2", "-2 * x * abs(y)", "-abs(x) * y", "x / -abs(y)",
        "abs(x) / abs(y)", "x * (1 / y)", "floor(x) * exp(900 * y)", "x / (1 + y^2)", "sqrt(x)", "ln(x)", "log10(x) * y",
        "x^3", "x^4",
        "x^-1", "x^-2", "x^11", "x^12", "x^2.5", "x^-0.3", "x^y", "abs(x)^y", "0.5^x", "x^floor(y)", "exp(x)", "sin(3 * x)",
        "cos(x * y)", "tan(x)", "tanh(x)", "sinh(x) + cosh(y)", "asin(x) + acos(y)", "atan(x) + asinh(y)", "acosh(x)", "atanh(x)",
        "atan2(x, y)", "factorial(floor(x))", "ceil(x) + round(y)", "mod(x, 2)", "mod(x, -0.7)", "mod(x, y)", "min(x, y, 1)",
        "max(x, y)", "x < y", "x >= y", "floor(x) == floor(y)", "not (x > 0 and y > 0 or x < -1)", "if(x > 0, ln(x), y)",
        "if(x > y, 1, sqrt(y - x))", "if(x > 1, y, 0)", "(1 + 0.5 * sin(x)) * y", "few(x)", "stairs(x) * y",
        "many(x)", "grid(x, y)",
    ];

    [Theory]
    [MemberData(nameof(Formulas))]
    public void Values_lie_within_the_enclosure(string text)
    {
        var random = new Random(1);
        foreach (var (isSigned, bothVary) in ((bool, bool)[])[(true, true), (true, false), (false, true), (false, false)])
        {
            double Any() =>
                (random.Next(3) == 0 ? random.Next(-4, 5) : 8 * random.NextDouble() - 4) is var v && isSigned ? v : Math.Abs(v);
            double[] Triple(bool varies)
            {
                var (low, width) = (Any(), varies ? Math.Abs(Any()) * Math.Pow(0.1, random.Next(3)) : 0);
                return [low + width * Math.Clamp(1.2 * random.NextDouble() - 0.1, 0, 1), low, low + width];
            }

            double[][] rows = [.. Enumerable.Range(0, 2000).Select(_ => (double[])[.. Triple(true), .. Triple(bothVary)])];
            foreach (var (row, (value, low, high)) in rows.Zip(Bounds(text, rows, isSigned, bothVary)))
            {
                var slack = 1e-13 * Math.Abs(value);
                Assert.True(!double.IsFinite(value) || (low <= value + slack && value - slack <= high),
                    $"{value} is not in [{low}, {high}] at {string.Join(' ', row)}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Formulas))]
    public void The_enclosure_shrinks_to_the_value(string text)
    {
        var random = new Random(2);
        double[] Triple() => 8 * random.NextDouble() - 4 is var v ? [v, v - 1e-13, v + 1e-13] : [];
        double[][] rows = [.. Enumerable.Range(0, 300).Select(_ => (double[])[.. Triple(), .. Triple()])];
        foreach (var (value, low, high) in Bounds(text, rows, true, true))
            Assert.True(!double.IsFinite(value) || high - low <= 1e-6 * (1 + Math.Abs(value)), $"{value} has [{low}, {high}]");
    }

    [Theory]
    [InlineData("x^2", -1, 2, 0, 4)]
    [InlineData("x^10", -1, 2, 0, 1024)]
    [InlineData("sin(x)", 0, 2, 0, 1)]
    [InlineData("cos(x)", -1, 4, -1, 1)]
    [InlineData("1 / x", -1, 2, double.NegativeInfinity, double.PositiveInfinity)]
    [InlineData("sqrt(x)", -1, 4, 0, 2)]
    [InlineData("mod(x, 24)", 25, 30, 1, 6)]
    [InlineData("few(x)", -1, 0.75, 1.5, 4)]
    [InlineData("stairs(x)", 0.75, 2.5, -1, 4)]
    [InlineData("many(x)", -3.0625, -2.875, 1, 4)]
    public void A_single_function_has_its_true_range(string text, double from, double to, double low, double high) =>
        Assert.Equal((low, high), Bounds(text, [[from, from, to, 0, 0, 0]], true, false).Select(b => (b.Low, b.High)).Single());

    [Fact]
    public void Known_signs_leave_one_multiplication_for_each_end()
    {
        var tape = new Tape();
        Wire[] w = [.. Enumerable.Range(0, 4).Select(i => tape.Load(new Address(i)))];
        var intervals = new IntervalEvaluator(new Dictionary<Wire, Enclosure> { [w[0]] = new(w[2], w[3]) }, wire => wire == w[1]);
        var (still, factor) = (w[1] * w[1] * 0.3, tape.Apply(Function.Sin, w[0]) + 2);
        Assert.Equal(new(still, still), intervals.Of(still));
        Assert.Equal(new(intervals.Of(factor).Low * still, intervals.Of(factor).High * still), intervals.Of(factor * still));
    }

    [Fact]
    public void A_call_into_code_has_no_bounds_and_a_long_sum_needs_no_stack()
    {
        var tape = new Tape();
        var x = tape.Load(new Address(0));
        var sum = Enumerable.Range(0, 100_000).Aggregate(x, (before, _) => before + x);
        var intervals = new IntervalEvaluator(new Dictionary<Wire, Enclosure> { [x] = new(tape.Constant(1), tape.Constant(2)) });
        Assert.Equal(new(tape.Constant(100_001), tape.Constant(200_002)), intervals.Of(sum));
        Assert.Equal(double.PositiveInfinity, intervals.Of(tape.Apply(a => a[0], x)).High.Constant);
        Assert.Equal(300_003, new Substitution(new Dictionary<Wire, Wire> { [x] = tape.Constant(3) }).Of(sum).Constant);
    }

    [Theory]
    [MemberData(nameof(Formulas))]
    public void A_copy_on_another_tape_gives_the_same_values(string text)
    {
        var results = Evaluation.InLanes(w =>
        {
            var source = new Tape();
            var (x, y) = (source.Load(new Address(99)), source.Load(w[1].Tape.Cells[w[1].Node.A]));
            var copy = new Substitution(new Dictionary<Wire, Wire> { [x] = w[0] }, w[0].Tape);
            return [copy.Of(Evaluation.Formula(text, x, y, Tables)), Evaluation.Formula(text, w[0], w[1], Tables)];
        }, [[0.3, -2, 1.5], [2, 0.7, -1]]);
        Assert.Equal(results[1], results[0]);
    }

    /// <summary>Each row has x, its low and high ends, and the same for y.</summary>
    private static IEnumerable<(double Value, double Low, double High)> Bounds(
        string text, double[][] rows, bool isSigned, bool bothVary)
    {
        var results = Evaluation.InLanes(w =>
        {
            var ranges = new Dictionary<Wire, Enclosure> { [w[0]] = new(w[1], w[2]) };
            if (bothVary) ranges[w[3]] = new(w[4], w[5]);
            var value = Evaluation.Formula(text, w[0], w[3], Tables);
            var (low, high) = new IntervalEvaluator(ranges, wire => !isSigned && w.Contains(wire)).Of(value);
            return [value, low, high];
        }, [.. Enumerable.Range(0, 6).Select(i => rows.Select(row => row[i]).ToArray())]);
        return results[0].Zip(results[1], results[2]);
    }
}
