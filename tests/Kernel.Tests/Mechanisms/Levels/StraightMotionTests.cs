using PoissonPlatform.Kernel.Mechanisms.Levels;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Levels;

public class StraightMotionTests
{
    private const string Ward = """
        stock X = 3
        level cash = 10
        level spent = 0
        flow come: -> X + 2 cash @ 2 by ssa
        flow go: X -> @ X / 2 by ssa
        flow upkeep: cash -> 0.5 spent @ 1 + X^2
        every 3.3: set cash = cash / 2
        time 0 to 50
        output mean = time_average(X)
        output crowded = time_average(X > 5)

        """;

    // Naming an integrator brings in the general motion, which needs no integrator for constant slopes.
    private static Simulation Prepare(string text, bool plain, double? every = 0.7, bool inLanes = false) =>
        Pos.Prepare(text, new()
        {
            Replications = 5,
            Every = every,
            Integrator = plain ? Integrator.Stiff : null,
            Ssa = inLanes ? null : SsaAlgorithm.Rejection,
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Straight_lines_give_the_path_of_the_general_motion(bool inLanes)
    {
        var (straight, plain) = (Prepare(Ward, plain: false, inLanes: inLanes), Prepare(Ward, plain: true, inLanes: inLanes));
        if (inLanes) Assert.IsType<LinearLevels>(straight.NewWorker().Block.Motion);
        else Assert.IsType<StraightMotion>(new Trajectory(straight.Plan).Calendar.Motion);
        Assert.IsType<LevelMotion>(new Trajectory(plain.Plan).Calendar.Motion);
        Assert.Equal(plain.Rows().SelectMany(row => row), straight.Rows().SelectMany(row => row),
            (a, b) => Math.Abs(a - b) <= 1e-12 * Math.Max(1, Math.Abs(a)));
    }

    [Fact]
    public void Neither_a_grid_nor_a_saved_pause_changes_a_digit()
    {
        var plan = Prepare(Ward, plain: false).Plan;
        var (whole, first, second) =
            (new Trajectory(Prepare(Ward, plain: false, every: null).Plan), new Trajectory(plan), new Trajectory(plan));
        whole.Run(0);
        first.Start(0);
        first.RunUntil(20);
        var saved = new MemoryStream();
        first.SaveOrRestore(new Snapshot(saved, restoring: false));
        second.SaveOrRestore(new Snapshot(new MemoryStream(saved.ToArray()), restoring: true));
        second.RunUntil(50);
        Assert.Equal(whole.Recorder.Outputs().ToArray(), second.Recorder.Outputs().ToArray());
    }

    [Fact]
    public void A_slope_that_is_not_finite_names_its_flow()
    {
        var simulation = Prepare(Ward + "flow share: -> cash @ 1 / (X - 4)", plain: false);
        Assert.Contains("flow 'share' has the rate", Assert.Throws<SimulationException>(() => simulation.Run()).Message);
    }
}
