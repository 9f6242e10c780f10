using PoissonPlatform.Plugins.Importers;
using PoissonPlatform.Studies.Steps;

namespace PoissonPlatform.Studies.Tests.Steps;

public class MethodAdviserTests
{
    [Theory]
    [InlineData(1e6, 0.1, 10)]
    [InlineData(1e6, 1, 10)]
    [InlineData(1e12, 2, 40)]
    [InlineData(1e9, 50, 50)]
    public void A_large_decay_gets_the_longest_halved_step_within_one_percent(double start, double dt, double until)
    {
        double Bias(double step) => Math.Abs(Math.Pow(1 - 0.1 * step, until / step) / Math.Exp(-0.1 * until) - 1);
        var advice = Advise(Texts.Decay, start, new() { Dt = dt, Until = until })!;

        Assert.Equal(Method.Poisson, advice.Method);
        Assert.InRange(Bias(advice.Advised.Dt), advice.Advised.Dt == dt ? 0 : 0.005, 0.01);
    }

    [Fact]
    public void The_events_and_the_bias_are_those_of_theory()
    {
        var given = Advise(Texts.Decay, 1e8, new() { Dt = 0.5, Until = 10 })!.Given;
        var left = Math.Pow(0.95, 20);

        Assert.Equal(1, given.Events / (1e8 * (1 - left) / 20), 1e-3);
        Assert.Equal(1 - left / Math.Exp(-1), given.Bias, 1e-3);
    }

    [Theory]
    [InlineData(10, 0.1, true)]
    [InlineData(100, 2, false)]
    public void The_ssa_is_advised_where_a_short_enough_step_holds_few_events(double start, double dt, bool atTheGivenStep)
    {
        var advice = Advise(Texts.Decay, start, new() { Dt = dt, Until = 10 })!;
        Assert.Equal((Method.Ssa, atTheGivenStep), (advice.Method, advice.Advised == advice.Given));
    }

    [Fact]
    public void A_model_that_asks_for_the_ssa_and_gives_no_step_is_told_of_slices() => Assert.Equal(
        Method.Poisson, Advise("stock X = 1\nflow loss: X -> @ X / 10 by ssa", 1e12, new() { Until = 10 })!.Method);

    [Fact]
    public void Only_the_slices_before_the_stop_count()
    {
        // A thousand arrive in each step until the stop, which comes long before the end.
        var advice = Advise("stock X = 0\nflow in: -> X @ 1000\nstop when X > 20000", 0, new() { Dt = 1, Until = 5000 })!;
        Assert.Equal(1000, advice.Given.Events, 10.0);
        Assert.Null(advice.JudgedTo);
    }

    [Fact]
    public void A_run_with_no_end_in_sight_is_judged_by_its_start() =>
        Assert.NotNull(Advise("stock X = 0\nflow in: -> X @ 1\nstop when X < 0", 0, new() { Dt = 1 })!.JudgedTo);

    [Theory]
    [InlineData("level X = 1\nflow loss: X -> @ X")]
    [InlineData("stock X = 1\nqueue Desk service exponential(1)\nflow in: -> Desk @ 0.5")]
    [InlineData("stock X = 1\nflow in: -> X @ 0")]
    [InlineData("stock X = 1\nflow in: -> X @ 100 - 20 * t")]
    public void No_advice_is_given_where_there_is_no_choice_or_the_pilot_fails(string text) =>
        Assert.Null(Advise(text, 1, new() { Dt = 0.1, Until = 10 }));

    private static MethodAdvice? Advise(string text, double start, RunSettings settings)
    {
        var model = PosImporter.Parse(text);
        return MethodAdviser.Advise(
            model, Desk.Context.Prepare(model, settings with { Set = settings.Set.Add("X", start) }), Desk.Context);
    }
}
