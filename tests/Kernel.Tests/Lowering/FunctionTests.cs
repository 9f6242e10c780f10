namespace PoissonPlatform.Kernel.Tests.Lowering;

/// <summary>Each function is read along the grid, and integrated as a rate by a level and by a random flow.</summary>
public class FunctionTests
{
    private const string Tables = """
        table line = (1, 1), (3, 5)
        table stairs = (1, 1), (3, 5) steps
        table plane = (0, 0, 0), (0, 2, 2), (4, 0, 4), (4, 2, 14)
        time 0 to 4 step 0.5
        """;

    public static TheoryData<string, double[], double> Cases => new()
    {
        { "line(t)", [1, 1, 3, 5, 5], 12 },
        { "stairs(t)", [1, 1, 1, 5, 5], 8 },
        { "plane(t, 1)", [1, 3, 5, 7, 9], 20 },
        { "plane(9, t)", [4, 9, 14, 14, 14], 46 },
        { "pulse(3, 1, 2)", [0, 6, 0, 6, 0], 6 },
        { "pulse(3, 0)", [6, 0, 0, 0, 0], 3 },
        { "pulse(3, 0.7)", [0, 6, 0, 0, 0], 3 },
        { "pulse(1, 0, 0.5)", [2, 2, 2, 2, 2], 8 },
        { "step(2, 1)", [0, 2, 2, 2, 2], 6 },
        { "step(2, 1.3)", [0, 0, 2, 2, 2], 5.4 },
        { "step(2, -1)", [2, 2, 2, 2, 2], 8 },
        { "ramp(2, 1)", [0, 0, 2, 4, 6], 9 },
        { "sample(t + 1, 1.5)", [1, 1, 2.5, 4, 4], 9.25 },
        { "sample(step(2, 3), 1.5)", [0, 0, 0, 2, 2], 2 },
        { "initial(t + 2)", [2, 2, 2, 2, 2], 8 },
    };

    [Theory, MemberData(nameof(Cases))]
    public void A_function_has_its_values_and_its_integral(string function, double[] values, double integral)
    {
        var text = $"{Tables}\nlet v = {function}\nflow f: -> x @ v\noutput carried = total(f)\n";
        var smooth = Pos.Run(text + "level x = 0", new RunSettings { Every = 1, Record = ["v"] });
        Assert.Equal(values, smooth.Series!["v"].Mean, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(integral, smooth["x"].Mean, 1e-4);
        Assert.Equal(integral, smooth["carried"].Mean, 1e-4);
        Statistically.Equal(integral, Pos.Run(text + "stock x = 0", 200, Method.Poisson)["carried"]);
        Statistically.Equal(integral, Pos.Run(text + "stock x = 0", 200, Method.Ssa)["carried"]);
    }

    [Fact]
    public void Initial_keeps_a_drawn_start_value()
    {
        var result = Pos.Run("""
            stock X = discrete_uniform(5, 50)
            flow f: X -> @ X
            time 0 to 1 step 0.1
            output missing = initial(X) - X - total(f)
            """, 200);
        Assert.Equal((0, 0), (result["missing"].Min, result["missing"].Max));
    }
}
