using static PoissonPlatform.Plugins.Importers.Tests.StockAndFlow.Files;

namespace PoissonPlatform.Plugins.Importers.Tests.Xmile;

public class XmileTests
{
    private const string Dims =
        "<dimensions><dim name='D'><elem name='a'/><elem name='b'/></dim><dim name='N' size='3'/></dimensions>";
    private const string Over = "<dimensions><dim name='D'/><dim name='N'/></dimensions>";

    [Theory]
    [InlineData("-2^2 + 2^3^2 + -7 MOD 3 + INT(-0.5) {note}", new double[] { 509, 509, 509, 509, 509 })]
    [InlineData("IF time > 1 AND NOT (TIME = 3) THEN 1 ELSE IF TIME <> 0 THEN 2 ELSE 3", new double[] { 3, 2, 1, 2, 1 })]
    [InlineData("STEP(2, 1) + RAMP(10, 2)", new double[] { 0, 2, 2, 12, 22 })]
    [InlineData("PULSE(5, 0, 3)", new double[] { 5, 0, 0, 5, 0 })]
    [InlineData("PREVIOUS(SELF, 1) * 2", new double[] { 2, 4, 8, 16, 32 })]
    [InlineData("DELAY(TIME > 1, 2, 7)", new double[] { 7, 7, 0, 0, 1 })]
    [InlineData("SMTH1(8, 2, 0)", new double[] { 0, 4, 6, 7, 7.5 })]
    [InlineData("DELAYN(8, 4, 2, 0)", new double[] { 0, 0, 2, 4, 5.5 })]
    [InlineData("FORCST(2^TIME, 1, 2, 1) + INIT(TIME + STOPTIME)", new double[] { 7, 10, 16, 28, 52 })]
    public void Built_in_functions_follow_the_specification(string equation, double[] expected) =>
        Follows(ReadXmile(Part("aux", "x", equation)), "x", expected);

    [Theory]
    [InlineData("continuous", new double[] { 10, 10, 20, 30, 30 })]
    [InlineData("extrapolate", new double[] { 0, 10, 20, 30, 40 })]
    [InlineData("discrete", new double[] { 10, 10, 10, 30, 30 })]
    public void A_graphical_function_has_three_types(string type, double[] expected) => Follows(
        ReadXmile(Part("aux", "x", "TIME", $"<gf type='{type}'><xscale min='1' max='3'/><ypts sep=';'>10;30</ypts></gf>")), "x",
            expected);

    [Theory]
    [InlineData("SUM(m) + MAX(m[a, *]) + SIZE(m[*, 1])", new double[] { 26, 26, 26, 26, 26 })]
    [InlineData("SUM(m[a, *] * m[b, *]) + MEAN(m[b, 2:3])", new double[] { 37.5, 37.5, 37.5, 37.5, 37.5 })]
    [InlineData("m[D.b, TIME]", new double[] { 0, 4, 5, 6, 0 })]
    [InlineData("rows[b] + shifted[a, 1] + shifted[b, 3]", new double[] { 20, 20, 20, 20, 20 })]
    public void Arrays_are_indexed_and_reduced(string equation, double[] expected) => Follows(ReadXmile(
        Part("aux", "m", "1, 2, 3; 4, 5, 6", Over) + Part("aux", "shifted", "m[D, N - 1]", Over) + Part("aux", "x", equation)
        + Part("aux", "rows", "SUM(m[D, *])", "<dimensions><dim name='D'/></dimensions>"), Dims), "x", expected);

    [Fact]
    public void Each_call_of_a_macro_has_its_own_stocks() => Follows(ReadXmile(
        Part("aux", "x", "Grow(1) + GROW(10, 100)"),
        "<macro name='grow'><parm>r</parm><parm default='0'>s0</parm><eqn>s</eqn><variables>"
        + Part("stock", "s", "s0", "<inflow>f</inflow>") + Part("flow", "f", "r") + "</variables></macro>"), "x", 100, 111, 122,
            133, 144);

    [Fact]
    public void A_non_negative_stock_serves_its_outflows_in_listed_order()
    {
        var model = ReadXmile(Part("stock", "s", "7", "<inflow>i</inflow><outflow>b</outflow><outflow>a</outflow><non_negative/>")
            + Part("flow", "i", "1") + Part("flow", "a", "2") + Part("flow", "b", "3"));
        Follows(model, "s", 7, 3, 0, 0, 0);
        Follows(model, "b", 3, 3, 1, 1, 1);
        Follows(model, "a", 2, 1, 0, 0, 0);
    }

    [Fact]
    public void A_ring_of_non_negative_stocks_is_no_algebraic_loop() => Follows(ReadXmile(
        Part("stock", "p", "5 * f", "<inflow>g</inflow><outflow>f</outflow>")
            + Part("stock", "q", "9", "<inflow>f</inflow><outflow>g</outflow>")
        + Part("flow", "f", "1") + Part("flow", "g", "2"), "<behavior><non_negative/></behavior>"), "p", 5, 6, 7, 8, 9);

    // Two slats, worked by hand.
    [Theory]
    [InlineData("<conveyor><len>2</len></conveyor>", "0", new double[] { 7, 7, 8, 8, 8 })]
    [InlineData("<conveyor><len>2</len></conveyor>", "0.5", new double[] { 4, 4, 4, 4, 4 })]
    [InlineData("<conveyor exponential_leak='true'><len>2</len></conveyor>", "0.25", new double[] { 4.5, 4.5, 4.5, 4.5, 4.5 })]
    [InlineData("<conveyor><len>2</len><in_limit>3</in_limit></conveyor>", "0", new double[] { 7, 7, 3, 3, 3 })]
    [InlineData("<conveyor><len>2</len><capacity>14</capacity></conveyor>", "0", new double[] { 7, 7, 7, 7, 7 })]
    public void A_conveyor_delivers_what_has_not_leaked(string conveyor, string leak, double[] expected) => Follows(ReadXmile(
        Part("stock", "c", "14", "<inflow>i</inflow><outflow>o</outflow><outflow>l</outflow>" + conveyor)
        + Part("flow", "i", "8") + "<flow name='o'/>" + Part("flow", "l", leak, "<leak/>")), "o", expected);

    [Fact]
    public void The_files_method_is_used() => Assert.Equal(Math.Pow(1 + 1 + 1 / 2.0 + 1 / 6.0 + 1 / 24.0, 4),
        Run(ReadXmile(Part("stock", "s", "1", "<inflow>f</inflow>") + Part("flow", "f", "s"), specs: "method='RK4'>"))["s"].Mean,
            9);

    [Theory]
    [InlineData("<stock name='s'><eqn>1</eqn><queue/></stock>", "<queue>")]
    [InlineData("<aux name='x'><eqn>HISTORY(1, 2)</eqn></aux>", "'HISTORY'")]
    [InlineData("<aux name='x'><eqn>y</eqn></aux>", "no variable 'y'")]
    [InlineData("<stock name='s'><eqn>1</eqn><conveyor><len>TIME</len></conveyor></stock>", "transit time")]
    [InlineData("<module name='elsewhere'/>", "'elsewhere'")]
    public void What_is_not_supported_is_refused_by_name_and_line(string variables, string construct) =>
        IsRefused(() => ReadXmile(variables), construct);
}
