using System.Text.Json;
using System.Text.Json.Serialization;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Tests;

public class PausableRangeTests
{
    private const string Clinic = """
        stock Well = 400
        level drug = 1
        noise season = uniform(0.5, 1.5) every 3
        stage Ill = 30 for uniform(2, 9) -> Desk
        queue Desk servers 2 service exponential(0.4) -> Well capacity 40 else Well patience exponential(5) else Well
        flow falls: Well -> Ill @ 0.02 * Well * season
        flow walks: Well -> Desk @ 0.004 * Well * (1 + drug) by ssa
        flow clears: drug -> @ 0.3 * drug
        flow doses: -> drug @ 0.05 * lag(Desk, 2)
        when drug > 3: set drug = 1
        every 7: move binomial(Well, 0.02) from Well to Ill
        time 0 to 100 step 0.25
        output wait = Desk.mean_wait
        output load = time_average(Desk)
        output worst = peak(drug)
        """;

    private static readonly JsonSerializerOptions AnyNumber =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public static TheoryData<string, Method?> Models => new()
    {
        { Clinic, null },
        { Clinic, Method.Ssa },
        { Clinic, Method.Entities },
        { Clinic, Method.Bernoulli },
        { "stock A = 9\nstage B = 5 for erlang(3, 2) -> A by chain\nflow f: A -> B @ A\ntime 0 to 100 step 0.1", null },
        { "stock A = 9\nstage B = 5 for gamma(2.5, 2) -> A\nflow f: A -> B @ A\ntime 0 to 4", Method.Ode },
        { "stock A = 50\nflow f: A -> @ 30 * A\nflow g: -> A @ 100\ntime 0 to 100 step 0.1", null },
        { "stock A = 50\nflow f: A -> @ A\nflow g: -> A @ 10\ntime 0 to 100", Method.Ssa },
    };

    [Theory]
    [InlineData(SsaAlgorithm.Rejection, false)]
    [InlineData(null, true)]
    public void Numbers_that_an_ssa_has_drawn_ahead_are_saved(SsaAlgorithm? algorithm, bool coupled)
    {
        var plan = Pos.Prepare("stock A = 50\nflow f: A -> @ A\nflow g: -> A @ 10\ntime 0 to 20",
            new() { Method = Method.Ssa, Ssa = algorithm, Coupled = coupled, Every = 1 }).Plan;
        var (first, second, saved) = (new Trajectory(plan), new Trajectory(plan), new MemoryStream());
        first.Start(0);
        first.RunUntil(7);
        first.SaveOrRestore(new Snapshot(saved, restoring: false));
        second.SaveOrRestore(new Snapshot(new MemoryStream(saved.ToArray()), restoring: true));
        first.RunUntil(20);
        second.RunUntil(20);
        Assert.Equal(first.Recorder.Path, second.Recorder.Path);
    }

    [Fact]
    public void A_replication_stopped_at_50_with_members_in_a_buffer_and_a_queue_goes_on_to_the_unbroken_end()
    {
        var plan = Pos.Prepare(Clinic, new() { Every = 1 }).Plan;
        var (unbroken, first, second) = (new Trajectory(plan), new Trajectory(plan), new Trajectory(plan));
        unbroken.Run(3);
        first.Start(3);
        first.RunUntil(50);
        Assert.All(["Ill", "Desk"], name => Assert.True(first.Replication.Values[plan.Scope.Slot(name)] > 2));

        var saved = new MemoryStream();
        first.SaveOrRestore(new Snapshot(saved, restoring: false));
        second.Start(3);
        second.SaveOrRestore(new Snapshot(new MemoryStream(saved.ToArray()), restoring: true));
        second.RunUntil(100);

        Assert.Equal(unbroken.Recorder.Path, second.Recorder.Path);
        Assert.Equal(unbroken.Recorder.Outputs().ToArray(), second.Recorder.Outputs().ToArray());
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_range_that_is_saved_and_restored_afresh_at_every_pause_gives_the_unbroken_digits(string model, Method? method)
    {
        var simulation = Pos.Prepare(model, new() { Method = method, Every = 5, Threads = 1 });
        var (range, midway) = (new PausableRange(simulation), 0);
        range.Begin(5, 2);
        Tally? tally;
        for (var pauses = 0; (tally = AdvanceBriefly(range, pauses)) is null; pauses++)
        {
            Assert.True(range.SavesAll);
            if (!double.IsInteger(range.Done)) midway++;
            var (saved, done) = (range.Save(), range.Done);
            range = new PausableRange(simulation);
            range.Restore(saved);
            Assert.Equal(done, range.Done);
        }

        Assert.True(midway > 1);
        Assert.Equal(Digits(simulation, simulation.RunRange(5, 2)), Digits(simulation, tally));
    }

    [Theory]
    [InlineData("flow seasonal: -> A @ 20 + 9 * sin(t) by ssa\nevery 1: move binomial(A, 0.1) from A")]
    [InlineData("level x = 1\nflow grows: -> x @ x * (1 - x / (1 + A))\nflow feeds: -> A @ x")]
    [InlineData("stage B = 5 for uniform(1, 2) -> Q\nqueue Q service exponential(0.1) -> A\nflow enters: A -> B @ A / 9")]
    public void A_full_block_that_is_saved_and_restored_gives_the_unbroken_digits(string more)
    {
        var simulation =
            Pos.Prepare($"stock A = 50\nflow f: A -> @ A / 9\ntime 0 to 60 step 0.05\n{more}", new() { Threads = 1 });
        var (range, pauses) = (new PausableRange(simulation), 0);
        range.Begin(0, 300);
        Tally? tally;
        while ((tally = AdvanceBriefly(range, 2 * pauses++)) is null)
        {
            var saved = range.Save();
            range = new PausableRange(simulation);
            range.Restore(saved);
        }

        Assert.True(pauses > 2);
        Assert.Equal(Digits(simulation, simulation.RunRange(0, 300)), Digits(simulation, tally));
    }

    [Fact]
    public void A_replication_with_processes_in_code_starts_again_and_gives_the_same_result()
    {
        var model = new ModelBuilder("walkers");
        model.Process("walker", 500, async me => await me.Wait(me.Stream("walk").Exponential(1)));
        model.Time(to: 1);
        var simulation = Pos.Prepare(model.Build());
        var range = new PausableRange(simulation);
        range.Begin(0, 3);
        while (range.Done <= 1 || range.SavesAll) Assert.Null(range.Advance(() => true));

        var resumed = new PausableRange(simulation);
        resumed.Restore(range.Save());
        Assert.Equal(Math.Floor(range.Done), resumed.Done);
        Assert.Equal(Digits(simulation, simulation.RunRange(0, 3)), Digits(simulation, resumed.Advance(() => false)!));
    }

    private static string Digits(Simulation simulation, Tally tally) =>
        JsonSerializer.Serialize(simulation.Finish(tally), AnyNumber);

    // Pulses come ever further apart at first, so letting more of them pass makes longer strides.
    private static Tally? AdvanceBriefly(PausableRange range, int pauses)
    {
        var passed = 0;
        return range.Advance(() => passed++ >= pauses);
    }
}
