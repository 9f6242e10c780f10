using PoissonPlatform.Kernel.Expressions;
using PoissonPlatform.Kernel.Planning;
using PoissonPlatform.Plugins.Importers;

namespace PoissonPlatform.Kernel.Tests.Expressions;

/// <summary>
/// Each expression is folded, interpreted, and compiled and interpreted at every vector width, with x = 2.5 and y = -7.
/// </summary>
public class ExpressionTests
{
    [Theory]
    [InlineData("-x^2", -6.25)]
    [InlineData("2^3^2 + 0 * x", 512)]
    [InlineData("y^3 + x^-1 + (x + 1.5)^0.5", -340.6)]
    [InlineData("x - y - 1", 8.5)]
    [InlineData("y / x / 2", -1.4)]
    [InlineData("(x > y) + 2 * (x <= y) + 4 * (x == 2.5) + 8 * (x != x) + 16 * (y >= y) + 32 * (y < x)", 53)]
    [InlineData("(x and y) + 2 * (x and 0) + 4 * (0 or y) + 8 * (not x)", 5)]
    [InlineData("if(x > 3, 1 / 0, y)", -7)]
    [InlineData("min(x, y, 0) + 10 * max(y, 1, x)", 18)]
    [InlineData("min(sqrt(y), 1)", double.NaN)]
    [InlineData("max(x, ln(y))", double.NaN)]
    [InlineData("max(ln(y), x)", double.NaN)]
    [InlineData("ln(y) <= x", 0)]
    [InlineData("floor(-x) + 10 * ceil(x) + 100 * round(x) + 1000 * round(-x)", -2673)]
    [InlineData("abs(y) + sqrt(x * 10)", 12)]
    [InlineData("mod(y, 3) + 10 * mod(7, -x)", -3)]
    [InlineData("exp(ln(x)) + log10(400 * x)", 5.5)]
    [InlineData("sin(x)^2 + cos(x)^2 + tan(atan(y))", -6)]
    [InlineData("asin(x / 5) + acos(x / 5) - atan2(x, 0)", 0)]
    [InlineData("cosh(x)^2 - sinh(x)^2 + atanh(tanh(x)) + asinh(sinh(y)) + acosh(cosh(x))", -1)]
    [InlineData("factorial(2 * x)", 120)]
    public void Every_way_of_running_gives_the_known_value(string text, double expected)
    {
        var model = PosImporter.Parse($"level x = 2.5\nlevel y = -7\noutput value = {text}");
        var (scope, expr) = (new Scope(model, true), model.Outputs[0].Value);
        List<double> values = [scope.AtStart(expr)!.Value];

        var scalar = new Tape();
        var routine = new Routine(scalar, [new ExprCompiler(scalar, scope).Compile(expr)], [0, 2.5, -7]);
        values.AddRange(Enumerable.Range(0, 4000).Select(_ => routine.Evaluate()));
        foreach (var width in (int[])[1, 2, 4, 8])
            values.AddRange([.. InLanes(scope, expr, width, true), .. InLanes(scope, expr, width, false)]);

        Assert.Equal(expected, Assert.Single(values.Distinct()), 1e-12);
    }

    [Fact]
    public void An_index_and_a_formula_agree()
    {
        // The double nearest to 0.1 is a little more than 0.1, so it goes into 1 only nine times.
        const string Index = "floor(mod(1, 0.1) * 100) + 1";
        var result = Pos.Run($"dim k = 1..10\nparam A[k] = k\noutput index = A[{Index}]\noutput formula = {Index}\ntime 0 to 1");
        Assert.Equal((10, 10), (result["index"].Mean, result["formula"].Mean));
    }

    private static double[] InLanes(Scope scope, Expr expr, int width, bool compile)
    {
        var (tape, lanes) = (new Tape(), 3 * width);
        var value = new ExprCompiler(tape, scope) { Slots = slot => tape.Load(new Address(slot * lanes, width)) }.Compile(expr);
        double[] memory =
            [.. Enumerable.Repeat(99.0, lanes), .. Enumerable.Repeat(2.5, lanes), .. Enumerable.Repeat(-7.0, lanes)];
        new ColumnRoutine(new Listing(tape, [(value, new Address(0, width))]), InstructionSet.OfWidth(width), 3, compile)
            .Run(memory, new byte[3], 3);
        return memory[..lanes];
    }
}
