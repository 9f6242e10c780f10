using PoissonPlatform.Kernel.Expressions;

namespace PoissonPlatform.Kernel.Tests.Expressions;

/// <summary>The functions with vector bodies, against the C library's, which are up to an ulp out, and tanh two.</summary>
public class ElementaryTests
{
    private static readonly double[] Special =
    [
        0, -0.0, 1, -1, 2, -2, 3, -3, 0.5, -0.5, 0.49999999999999994, 2.5, -2.5, 9, -9, 10, 0.1, 709.7, 709.8, -708.5, -745, -746,
        1e-310, -1e-310, double.Epsilon, 1e22, -1e300, 4503599627370497, double.MaxValue, Math.PI, Math.PI / 2,
        double.PositiveInfinity, double.NegativeInfinity, double.NaN,
    ];

    [Theory]
    [InlineData(Function.Exp, 1, 746)]
    [InlineData(Function.Ln, 1, 3)]
    [InlineData(Function.Log10, 2, 3)]
    [InlineData(Function.Sin, 2, 100)]
    [InlineData(Function.Cos, 2, 100)]
    [InlineData(Function.Tanh, 4, 3)]
    [InlineData(Function.Power, 1, 3)]
    [InlineData(Function.Round, 0, 100)]
    [InlineData(Function.Mod, 0, 100)]
    public void A_function_is_accurate_and_the_same_in_every_way_of_running(Function function, int ulps, double reach)
    {
        var random = new Random(1);
        double Near(double size) => (2 * random.NextDouble() - 1) * size;
        double Any() => Math.ScaleB(Near(1), random.Next(2) == 0 ? random.Next(-60, 60) : random.Next(-1074, 1024));
        (double X, double Y)[] points =
        [
            .. Special.SelectMany(x => Special.Select(y => (x, y))),
            .. Enumerable.Range(0, 4000).Select(i => (Near(reach), Near(i % 2 == 0 ? 10 : 2000))),
            .. Enumerable.Range(0, 4000).Select(i => (Any(), i % 2 == 0 ? Near(1) : Any())),
        ];
        var values = Evaluation.EveryWay((x, y) => Record(function, x, y),
            [.. points.Select(p => p.X)], [.. points.Select(p => p.Y)]);

        foreach (var ((x, y), value) in points.Zip(values))
        {
            var expected = Reference(function, x, y);
            var apart = Int128.Abs((Int128)BitConverter.DoubleToInt64Bits(expected) - BitConverter.DoubleToInt64Bits(value));
            Assert.True(double.IsNaN(expected) ? double.IsNaN(value) : apart <= ulps,
                $"{x:R}, {y:R}: {value:R}, not {expected:R}");
        }
    }

    // No double is nearer to a multiple of pi / 2. The value is mpmath's.
    [Fact]
    public void The_hardest_angle_is_reduced_exactly() => Assert.Equal(-4.6871659242546276111e-19,
        Evaluator.Apply(Function.Cos, 6381956970095103 * Math.ScaleB(1, 797)), 1e-34);

    [Fact]
    public void Powers_and_logarithms_that_a_double_can_hold_are_exact()
    {
        for (var radix = -40; radix <= 1000; radix++)
        {
            for (var (n, power) = (0, 1L); Math.Abs(power) < 1L << 53 && n < 60; n++, power *= radix)
                Assert.Equal(power, Evaluator.Apply(Function.Power, radix, n));
        }

        for (var n = -1074; n < 1024; n++) Assert.Equal(Math.ScaleB(1, n), Evaluator.Apply(Function.Power, 2, n));
        for (var n = -22; n <= 22; n++)
        {
            var power = double.Parse($"1e{n}", System.Globalization.CultureInfo.InvariantCulture);
            Assert.Equal((power, n), (Evaluator.Apply(Function.Power, 10, n), Evaluator.Apply(Function.Log10, power)));
        }
    }

    [Theory]
    [InlineData("exp(0 * x) + ln(x / x) + cos(0 * x) + sin(0 * x) + tanh(100 * x)", 3)]
    [InlineData("sin(pi / 4 * x) - cos(pi / 2 * x)", 2)]
    [InlineData("(8 * x)^0.25 + (-x)^11 + x^-y", -2045.875)]
    public void Exact_cases_stay_exact(string text, double expected) =>
        Assert.Equal([expected], Evaluation.EveryWay((x, y) => Evaluation.Formula(text, x, y), [2], [3]));

    [Theory]
    [InlineData("x^3")]
    [InlineData("x^2.5 + x^-3 + 2^x + (-2)^x")]
    [InlineData("mod(x, 24) + mod(3, x)")]
    [InlineData("1.1^y + x^y")]
    public void A_constant_operand_changes_no_bit(string text) => Evaluation.EveryWay((x, y) => Evaluation.Formula(text, x, y),
        [.. Special, .. Special], [.. Special.Select((_, i) => i % 10 + 0.0), .. Special.Select(_ => 0.5)]);

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(2, 0, true)]
    [InlineData(6, 1, false)]
    [InlineData(6, 1, true)]
    [InlineData(100, 0, false)]
    [InlineData(100, 0.001, false)]
    [InlineData(100, 1, true)]
    [InlineData(300, 1000, false)]
    public void A_table_passes_through_its_points_and_is_the_same_in_every_way_of_running(int rows, double unevenness, bool steps)
    {
        var (random, at) = (new Random(rows), -7.0);
        double[] points =
            [.. Enumerable.Range(0, rows).Select(_ => at += 7 + unevenness * Math.Pow(random.NextDouble(), 20) * 9)];
        var table = new Table("f", [.. points], [.. points.Select(_ => random.Next(4) / 3.0)]) { Steps = steps };
        double[] x =
            [.. points, .. points.Select(Math.BitDecrement), .. points.Select(p => p + 9 * random.NextDouble()), .. Special];
        var values = Evaluation.EveryWay((a, _) => TableLookup.Of(table).Record(a), x, x);
        Assert.Equal(table.Values, values[..rows]);
    }

    [Theory]
    [InlineData("exp(x) + ln(x) + sin(x) + cos(x) + x^y + mod(x, y) + round(x) + tanh(x) + log10(x) + f(x)", false)]
    [InlineData("1 + exp(atan(x))", true)]
    public void Calls_for_each_lane_are_known_and_repeated_ones_are_shared(string text, bool expected)
    {
        var (tape, table) = (new Tape(), new Table("f", [0, 1], [2, 3]));
        Wire Record() => Evaluation.Formula(text, tape.Load(new Address(0)), tape.Load(new Address(1)), table);
        Assert.Equal((expected, Record()), (Record().CallsPerLane, Record()));
    }

    private static Wire Record(Function function, Wire x, Wire y) =>
        MathFunctions.Apply(function, Signature.Of(function).Least == 1 ? [x] : [x, y])!;

    private static double Reference(Function function, double x, double y) => function switch
    {
        Function.Exp => Math.Exp(x),
        Function.Ln => Math.Log(x),
        Function.Log10 => Math.Log10(x),
        Function.Sin => Math.Sin(x),
        Function.Cos => Math.Cos(x),
        Function.Tanh => Math.Tanh(x),
        Function.Power => y == 0.5 ? Math.Sqrt(x) : Math.Pow(x, y),
        Function.Round => Math.Round(x, MidpointRounding.AwayFromZero) + 0,
        _ => x % y is var rest && rest == 0 ? 0 : rest < 0 != y < 0 ? rest + y : rest,
    };
}
