using static PoissonPlatform.Plugins.Importers.Tests.StockAndFlow.Files;

namespace PoissonPlatform.Plugins.Importers.Tests.InsightMaker;

public class InsightMakerTests
{
    [Theory]
    [InlineData("Round(-2.5) + -7 mod 3 + Log(100) # note", new double[] { -1, -1, -1, -1, -1 })]
    [InlineData("y <- Time\nIf y < 1 Then\n  y <- 9\nElse If y = 2 Then\n  Return -1\nEnd If\ny * 2",
        new double[] { 18, 2, -1, 6, 8 })]
    [InlineData("Pulse(1, 5, 1) + Ramp(2, 4, 100) + Step({21 days})", new double[] { 0, 5, 5, 51, 101 })]
    [InlineData("Days() + Lookup(Weeks, {1, 3}, {10, 30})", new double[] { 10, 17, 34, 51, 58 })]
    [InlineData("Scale(k) + Scale(1, 5) + Fix(Time, 2)", new double[] { 11, 11, 13, 13, 15 })]
    public void Equations_mean_what_they_do_in_Insight_Maker(string equation, double[] expected) =>
        Follows(ReadInsight(Variable("x", equation), "k <- 3\nScale(a, b = 2) <- a * b"), "x", expected);

    [Fact]
    public void The_dialects_differ_on_Pulse_and_RandExp()
    {
        var primitives = Variable("p", "Pulse(1, 3, 2)") + Stock("e", "RandExp(4)");
        var (insight, stochSd) = (ReadInsight(primitives), ReadInsight(primitives, name: "m.ssd"));
        Follows(insight, "p", 0, 3, 3, 3, 0);
        Follows(stochSd, "p", 0, 6, 0, 6, 0);
        Statistically.Equal(0.25, Run(insight, null, 500)["e"]);
        Statistically.Equal(4, Run(stochSd, null, 500)["e"]);
    }

    [Fact]
    public void A_link_through_a_ghost_tells_which_of_two_names_is_meant() => Follows(ReadInsight(
        "<Variable id='1' name='a' Equation='1'/><Variable id='2' name='a' Equation='Time'/><Ghost id='3' Source='2'/>"
        + "<Link><mxCell source='3' target='x'/></Link><Converter id='c' name='c' Source='x' Data='0,0; 3,1' Interpolation='None'/>"
        + Variable("x", "[A]")), "c", 0, 0, 0, 1, 1);

    [Fact]
    public void Stop_ends_a_run_at_the_first_step_that_reaches_it() => Assert.Equal(1.5, Run(ReadInsight(
        Stock("s", "0") + Flow("f", "", "s", "1") + Variable("x", "IfThenElse([s] > 1.2, Stop(), 0)")))["s"].Mean);

    [Fact]
    public void A_conveyor_holds_back_its_inflow() => Follows(
        ReadInsight(Stock("s", "8", "StockMode='Conveyor' Delay='2'") + Flow("f", "", "s", "10")), "s", 2, 6, 13, 23, 33);

    [Theory]
    [InlineData("isConstant='true'", 4)]
    [InlineData("", 1.414)]
    public void A_constant_is_drawn_once_and_a_variable_in_each_step(string kind, double sd) => Assert.InRange(
        Run(ReadInsight(Variable("w", "RandNormal(0, 1)", kind) + Stock("s", "0") + Flow("f", "", "s", "[w]")), null,
            800)["s"].Sd, 0.9 * sd, 1.1 * sd);

    [Theory]
    [InlineData("<State name='on'/>", "States")]
    [InlineData("<Agents name='herd'/>", "Agents")]
    [InlineData("<Variable id='1' name='x' Equation='{1, 2}'/>", "vectors")]
    [InlineData("<Variable id='1' name='x' Equation='While true'/>", "scripts")]
    [InlineData("<Variable id='1' name='x' Equation='1' Units='People/Day'/>", "'day'")]
    [InlineData("<Variable id='1' name='x' Equation='{1 meter} + {1 mile}'/>", "'mile'")]
    public void What_is_not_supported_is_refused_by_name_and_line(string primitives, string construct) =>
        IsRefused(() => ReadInsight(primitives), construct);
}
