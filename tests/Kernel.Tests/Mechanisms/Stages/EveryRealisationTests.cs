using MathNet.Numerics.Distributions;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Stages;

public class EveryRealisationTests
{
    public static TheoryData<string> Realisations => ["buffer", "chain", "entities"];

    public static TheoryData<string, string> WithEachTiming => new()
    {
        { "buffer", "poisson" }, { "buffer", "ssa" }, { "chain", "poisson" }, { "chain", "ssa" }, { "entities", "poisson" },
            { "entities", "ssa" },
    };

    [Theory, MemberData(nameof(WithEachTiming))]
    public void Steady_arrivals_leave_a_Poisson_content(string by, string timing)
    {
        foreach (var stay in new[] { "triangular(0, 1, 5)", "1 + exponential(1)", "mixture(1, exponential(1), 1, erlang(2, 3))" })
        {
            var model = $"stage X = 0 for {stay} by {by}\nflow arrive: -> X @ 5 by {timing}\ntime 0 to 15.01 step 0.02";
            var contents = Pos.Prepare(model, new() { Replications = 1500 }).Sample("X");
            Assert.True(contents.Fit(k => Poisson.PMF(10, k)) > Statistically.Level);
            Assert.True(contents.Fit(k => Poisson.PMF(10.8, k)) < Statistically.Level);
        }
    }

    // Each of about 4000 members is counted by a flow at rate 100 for as long as it stays, 1.3 on average, whatever the step.
    [Theory, MemberData(nameof(WithEachTiming))]
    public void Other_flows_see_the_mean_stay_at_a_long_step(string by, string timing)
    {
        var result = Pos.Run($"""
            stock A = 2000
            stage E = 1000 for erlang(2, 1.7) -> X by entities
            stage X = 500 for uniform(0, 2.6) by {by}
            stock Seen = 0
            flow enter: A -> X @ A by {timing}
            flow count: -> Seen @ 100 * X
            at 0.6: move 500 to X
            time 0 to 40 step 0.4
            output stay = Seen / 100 / 4000
            """, 60);
        Statistically.Equal(1.3, result["stay"]);
        Assert.InRange(4 * result["stay"].Sd / Math.Sqrt(60), 0, 0.02);
    }

    // A member outlasts a hazard of 0.25 with probability E exp(-0.25 T), which is (1 + 0.25 * 2 / 3)^-3.
    [Theory, MemberData(nameof(WithEachTiming))]
    public void A_flow_draws_members_out_in_mid_stay(string by, string timing)
    {
        var survivors = Pos.Prepare($"""
            stage X = 20 for erlang(3, 2) -> R by {by}
            stock R = 0
            stock D = 0
            flow death: X -> D @ 0.25 * X by {timing}
            time 0 to 50 step 0.01
            stop when X == 0
            """, new() { Replications = 1000 }).Sample("R");
        Assert.True(survivors.Fit(k => Binomial.PMF(Math.Pow(7 / 6.0, -3), 20, k)) > Statistically.Level);
        Assert.True(survivors.Fit(k => Binomial.PMF(0.59, 20, k)) < Statistically.Level);
    }

    [Theory, MemberData(nameof(Realisations))]
    public void A_move_takes_members_whatever_their_time_left(string by)
    {
        var result = Pos.Run($"""
            stage X = 200 for erlang(2, 2) -> R by {by}
            stock R = 0
            stock Treated = 0
            at 1: move binomial(X, 0.75) from X to Treated
            time 0 to 2 step 0.005
            output everyone = X + R + Treated
            """, 250);
        Statistically.Equal(200 * 0.25 * 3 / Math.Exp(2), result["X"], bias: 0.05);
        Statistically.Equal(200 * 0.75 * 2 / Math.E, result["Treated"], bias: 0.2);
        Assert.Equal((200, 200), (result["everyone"].Min, result["everyone"].Max));
    }

    [Theory, MemberData(nameof(Realisations))]
    public void Screening_lowers_the_cases_that_surface(string by)
    {
        foreach (var (share, surfacing) in new[] { (0.75, 28.9975), (0, 75) })
        {
            Statistically.Equal(surfacing, Pos.Run($"""
                stage P = 180 for exponential(12) -> Cases by {by}
                stock Cases = 0
                flow onset: -> P @ 15 by ssa
                at 0: move binomial(P, {share}) from P
                time 0 to 5 step 0.02
                """, 500)["Cases"], bias: 0.15);
        }
    }

    [Theory, MemberData(nameof(WithEachTiming))]
    public void Stages_in_a_cycle_lose_no_one_on_any_number_of_threads(string by, string timing)
    {
        var model = $"""
            stage A = 30 for uniform(0, 1) -> B by {by}
            stage B = 0 for erlang(2, 1.5) -> A by {by}
            stage Own = 5 for erlang(2, 1) -> Own by {by}
            stock Pairs = 0
            flow pair: 2 A -> Pairs @ 0.1 * A by {timing}
            flow part: Pairs -> A + B @ Pairs by {timing}
            flow recruit: B + Own -> 2 B @ 0.01 * B * Own by {timing}
            every 1.25: move 3 from B to Own; move 2 from Own to A
            time 0 to 10 step 0.05
            output everyone = A + B + Own + 2 * Pairs
            output least = min(A, B, Own)
            """;
        var rows = Pos.Prepare(model, new() { Replications = 200, Threads = 1 }).Rows();
        Assert.All(rows, row => Assert.True(row[0] == 35 && row[1] >= 0));
        Assert.Equal(rows, Pos.Prepare(model, new() { Replications = 200, Threads = 3 }).Rows());
    }

    // The desk is M/M/3 with a load of 2.4, because a delay keeps a Poisson stream Poisson.
    [Theory, MemberData(nameof(Realisations))]
    public void A_stage_works_with_the_other_four_mechanisms(string by)
    {
        var result = Pos.Run($"""
            stock A = 0
            stage B = 0 for uniform(1, 3) -> Desk by {by}
            queue Desk servers 3 service exponential(1) -> Home
            stage Home = 0 for erlang(2, 1) by {by}
            level load = 0
            flow arrive: -> A @ 2.4 by poisson
            flow pass: A -> B @ 0.5 * A by ssa
            flow heat: -> load @ Desk.busy
            flow cool: load -> @ 0.1 * load
            time 0 to 80 step 0.1
            output busy = Desk.busy
            output waiting = Desk.waiting
            """, 200);
        foreach (var (name, exact) in new[] { ("A", 4.8), ("B", 4.8), ("busy", 2.4), ("waiting", 2.5888), ("Home", 2.4),
            ("load", 24) })
            Statistically.Equal(exact, result[name]);
    }

    [Theory, MemberData(nameof(Realisations))]
    public void A_delay_time_may_change(string by)
    {
        var model = $"""
            param T = 4
            stage X = 0 for erlang(4, T) -> Out by {by}
            stock Out = 0
            flow inflow: -> X @ 10 by ssa
            at 20: set T = 2
            time 0 to 40 step 0.02
            output lost = total(inflow) - Out - X
            """;
        foreach (var (until, content) in new[] { (19, 40), (40, 20) })
        {
            var result = Pos.Run(model, new RunSettings { Replications = 200, Until = until });
            Statistically.Equal(content, result["X"], bias: 0.05);
            Assert.Equal((0, 0), (result["lost"].Min, result["lost"].Max));
        }
    }

    [Theory, MemberData(nameof(Realisations))]
    public void A_random_parameter_holds_for_a_whole_replication(string by)
    {
        var model = $"param T = 1 + 2 * bernoulli(0.5)\nstage X = 100 for exponential(T) by {by}\ntime 0 to 1 step 0.002";
        var result = Pos.Run(model + "\noutput surplus = (X - 100 * exp(-1 / T)) * (T - 2)", 500);
        Statistically.Equal(0, result["surplus"], bias: 0.05);
        Assert.Empty(result.Warnings);
    }

    [Theory, MemberData(nameof(Realisations))]
    public void A_saved_replication_goes_on_as_if_unbroken(string by)
    {
        var plan = Pos.Prepare($"""
            stage X = 50 for lognormal(8, 4) -> R by {by}
            stock R = 0
            flow arrive: -> X @ 3
            every 7: move 5 from X
            time 0 to 100 step 0.1
            """, new() { Every = 1 }).Plan;
        Trajectory unbroken = new(plan), resumed = new(plan);
        unbroken.Start(4);
        unbroken.RunUntil(50);
        using var saved = new MemoryStream();
        unbroken.SaveOrRestore(new Snapshot(saved, restoring: false));
        unbroken.RunUntil(100);
        resumed.Run(9);
        saved.Position = 0;
        resumed.SaveOrRestore(new Snapshot(saved, restoring: true));
        resumed.RunUntil(100);
        Assert.Equal(unbroken.Recorder.Path, resumed.Recorder.Path);
    }

    [Theory, MemberData(nameof(WithEachTiming))]
    public void Steps_and_events_allocate_nothing(string by, string timing)
    {
        var clock = new Trajectory(Pos.Prepare($"""
            stage X = 500 for gamma(2.5, 3) by {by}
            flow arrive: -> X @ 100 by {timing}
            flow pairs: 2 X -> @ 0.01 * X by {timing}
            time 0 to 200 step 0.05
            """).Plan);
        clock.Run(0);
        Assert.Equal(0, Allocations.Of(() => clock.Run(0)));
    }
}
