using static PoissonPlatform.Kernel.Tests.Mechanisms.Levels.Lines;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Levels;

/// <summary>No step may pass over a peak. In each model the level x keeps the time.</summary>
public class NarrowPeakTests
{
    private const string Clock = "level x = 0 | flow tick: -> x @ 1 | time 0 to 100 | ";
    private const double RootPi = 1.772453850905516;

    /// <summary>The mean of exp(-130 cos^2), which is exp(-65) I0(65).</summary>
    private const double Season = 0.04957869591383784;

    public static TheoryData<string, double> Areas { get; } = new()
    {
        { "10 * exp(-130 * cos(pi * t)^2)", 1000 * Season },
        { "exp(-((t - 60) / 0.05)^2)", 0.05 * RootPi },
        { "exp(-((t - 61.3) * 1e5)^2) * 1e5", RootPi },
        { "1 + 0.001 * exp(-1e4 * (t - 50)^2)", 100 + 1e-5 * RootPi },
        { "1 / (1 + ((t - 50) / 0.001)^2)", 0.002 * Math.Atan(50_000) },
        { "tanh(1000 * (t - 70)) - tanh(1000 * (t - 70.1))", 0.2 },
        { "1 / (1 + exp(-1000 * (t - 70))) / (1 + exp(1000 * (t - 70.1)))", 0.1 },
        { "exp(-((mod(t, 24) - 8) / 0.05)^2)", 4 * 0.05 * RootPi },
        { "if(t > 90, exp(-130 * cos(10 * pi * t)^2), 0)", 10 * Season },
        { "max(0, 1 - 100 * abs(t - 50))", 0.01 },
        { "max(0, 1 - 1e4 * (t - 50)^2)", 0.04 / 3 },
        { "exp(-((twice(t) - 120) / 0.1)^2)", 0.05 * RootPi },
        { "twice(exp(-((t - 60) / 0.05)^2))", 0.1 * RootPi },
        { "if(exp(-((t - 60) / 0.05)^2) > 0.5, 1, 0)", 0.1 * Math.Sqrt(Math.Log(2)) },
        { "exp(-1e4 * (t * t - 100 * t + 2500))", 0.01 * RootPi },
        { "exp(-((2 * t - x - 60) / 0.05)^2)", 0.05 * RootPi },
        { "sqrt(max(0, 1 - 1e4 * (t - 50)^2))", 0.005 * Math.PI },
        { "exp(-abs(t - 51.97167) / 0.00089)", 0.00178 },
        { "lag(exp(-((t - 60) / 0.05)^2), 30)", 0.05 * RootPi },
    };

    [Theory]
    [MemberData(nameof(Areas))]
    public void A_peak_in_the_time_or_a_level_is_integrated(string rate, double area)
    {
        foreach (var integrator in (Integrator[])[Integrator.Adaptive, Integrator.Stiff])
        {
            foreach (var text in (string[])[rate, System.Text.RegularExpressions.Regex.Replace(rate, @"\bt\b", "x")])
            {
                var found = Final(Clock + $"table twice = (0, 0), (100, 200) | level N = 0 | flow f: -> N @ {text}", "N",
                    Ode with { Integrator = integrator });
                Assert.True(Math.Abs(found - area) < 1e-7 * (area + 1), $"{text} by {integrator} gives {found}, not {area}");
            }
        }
    }

    // Across a steep edge the error of a step can be a hundred times its estimate, and the tolerance is relative to 5000.
    [Fact]
    public void A_trend_hides_no_box() => Assert.Equal(5000.2, Final(
        Clock + "level N = 0 | flow f: -> N @ t + tanh(1000 * (t - 70)) - tanh(1000 * (t - 70.1))", "N",
        Ode with { RelativeTolerance = 1e-11 }), 1e-4);

    [Fact]
    public void A_birth_season_balances_the_deaths() => Assert.Equal(1000 * Math.Exp(201.7 * Season - 10), Final(
        "stock N = 1000 | flow births: -> N @ 2.017 * exp(-130 * cos(pi * t)^2) * N | flow deaths: N -> @ 0.1 * N"
        + "| time 0 to 100", "N", Ode), 0.005);

    [Fact]
    public void A_season_gives_its_count_by_ssa()
    {
        var mean = Final("stock N = 0 | flow f: -> N @ 10 * exp(-130 * cos(pi * t)^2) by ssa | time 0 to 100", "N",
            new() { Replications = 100 });
        Assert.Equal(1000 * Season, mean, 4 * Math.Sqrt(1000 * Season / 100));
    }

    [Theory]
    [InlineData("10 * exp(-130 * cos(pi * t)^2)", 1000 * Season)]
    [InlineData("100 * exp(-((t - 61.3) / 0.05)^2)", 5 * RootPi)]
    [InlineData("100 * exp(-((x - 61.3) / 0.05)^2)", 5 * RootPi)]
    [InlineData("if(abs(t - 33.3) < 0.001, 5000, 0)", 10)]
    public void A_peak_gives_its_count_in_lanes(string rate, double area)
    {
        const int Replications = 400;
        foreach (var more in (string[])["", " by ssa", " | stock M = 0 | flow g: -> M @ 0.3 by ssa"])
        {
            var model = (rate.Contains("(x", StringComparison.Ordinal) ? Clock : "time 0 to 100 | ") + "stock N = 0 | ";
            var mean = Final($"{model}flow f: -> N @ {rate}{more}", "N", new() { Replications = Replications, Dt = 5 });
            Assert.Equal(area, mean, 4 * Math.Sqrt(area / Replications));
        }
    }

    // Along the diagonal the table is u (1 - u), with u = t / 10.
    [Fact]
    public void A_table_with_two_axes_is_integrated_over_its_crest() => Assert.Equal(1e7 / 6, Final(
        "table f = (0, 0, 0), (0, 10, 0), (10, 0, 1), (10, 10, 0) | stock N = 0 | flow a: -> N @ 1e6 * f(t, t)"
        + "| time 0 to 10 step 0.4", "N", new() { Replications = 100 }), 4 * Math.Sqrt(1e7 / 600));

    // The first is 3 ln 3 - 2. The last is the integral of (1 - exp(-t)) / t to 4, which is ln 4 + E1(4) + Euler's constant.
    [Theory]
    [InlineData("if(r > 0, ln(t - 1), 0) by ssa | param r = 0 | at 2: set r = 1", 1.2958368660)]
    [InlineData("if(N < 0, ln(t - 1), 0.5) by ssa", 2)]
    [InlineData("if(x + y > 0, x / (x + y), 0) by ssa | level y = 0 | flow h: -> y @ 3", 1)]
    [InlineData("if(y > 0, y / (y + y), 0) by ssa | level y = 0 | param r = 0 | flow h: -> y @ r | at 2: set r = 1", 1)]
    [InlineData("if(x > 0, (1 - exp(-x)) / x, 1) by ssa", 1.9672893784)]
    public void A_rate_that_is_guarded_where_it_has_no_bound_is_thinned(string rate, double area) => Assert.Equal(area, Final(
        $"level x = 0 | flow tick: -> x @ 1 | time 0 to 4 | stock N = 0 | flow f: -> N @ {rate}", "N",
        new() { Replications = 4000 }), 4 * Math.Sqrt(area / 4000));

    [Fact]
    public void A_rate_that_never_has_a_bound_is_named() => Assert.Contains(
        "no upper bound can be found for the rate of flow 'f'",
        Failure(Clock + "level y = 0 | flow h: -> y @ 1 | stock N = 0 | flow f: -> N @ if(x > y, 1 / (x - y), 0) by ssa",
            new() { Replications = 9 }).Message, StringComparison.Ordinal);

    [Fact]
    public void A_rush_hour_fills_a_queue()
    {
        const double Arrivals = 365 * 20 * 0.5 * RootPi;
        var mean = Final("queue Desk servers 2 service exponential(0.1) | time 0 to 8760 | output served = Desk.served"
            + "| flow arrive: -> Desk @ 20 * exp(-((mod(t, 24) - 8) / 0.5)^2) by ssa", "served", new() { Replications = 4 });
        Assert.Equal(Arrivals, mean, 4 * Math.Sqrt(Arrivals / 4));
    }

    [Fact]
    public void A_hazard_that_peaks_in_a_level_is_met()
    {
        var survival = Math.Exp(-RootPi);
        var mean = Final(Clock + "stock N = 1 | flow f: N -> @ exp(-((x - 60) / 0.05)^2) * 20 * N by ssa", "N",
            new() { Replications = 1000 });
        Assert.Equal(survival, mean, 4 * Math.Sqrt(survival * (1 - survival) / 1000));
    }

    [Theory]
    [InlineData("t")]
    [InlineData("x")]
    public void A_brief_condition_and_a_brief_record_are_found(string clock)
    {
        var result = Run(Clock + $"let bump = exp(-(({clock} - 61.3) / 0.001)^2) | level seen = 0 | when bump > 0.5: set seen = t"
            + "| output first = seen | output top = peak(3 * bump)", Ode);
        Assert.Equal(61.3 - 0.001 * Math.Sqrt(Math.Log(2)), result["first"].Mean, 1e-9);
        Assert.Equal(3, result["top"].Mean, 1e-7);
    }

    [Fact]
    public void Loose_bounds_neither_stall_the_solver_nor_hide_a_peak_in_the_time()
    {
        var result = Run(Clock + "level y = 0 | flow tock: -> y @ 1 | level A = 0 | level B = 0"
            + "| flow a: -> A @ abs(min(x, y) - y) + exp(-((t - 60) / 0.05)^2) | flow b: -> B @ exp(-((x - 30) / 0.05)^2)", Ode);
        Assert.Equal(0.05 * RootPi, result["A"].Mean, 1e-7);
        Assert.Equal(0.05 * RootPi, result["B"].Mean, 1e-7);
    }

    [Fact]
    public void A_singular_start_is_passed() =>
        Assert.Equal(1000.0 / 3, Final(Clock + "level N = 0 | flow f: -> N @ sqrt(t) - 0.5 * x^0.5", "N", Ode), 1e-5);
}
