namespace PoissonPlatform.Kernel.Tests.Mechanisms.Queues;

public class QueueLevelTests
{
    private static RunResult Fluid(string text, Integrator? integrator = null) =>
        Pos.Run(text, new RunSettings { Method = Method.Ode, Integrator = integrator });

    [Fact]
    public void A_fluid_that_keeps_up_has_no_line()
    {
        var result = Fluid("queue Desk service exponential(9)\nflow a: -> Desk @ 0.1\ntime 0 to 1000\n"
            + "output wait = Desk.mean_wait\noutput line = Desk.waiting");
        Assert.Equal((0, 0), (result["wait"].Mean, result["line"].Mean));
        Assert.Equal(0.9, result["Desk"].Mean, 5);
    }

    [Theory]
    [InlineData("capacity 5 else Gone", 5, null, 1e-4)]
    [InlineData("capacity 5 else Gone", 5, Integrator.Euler, 0.011)]
    [InlineData("patience exponential(4) else Gone", 6, null, 1e-4)]
    public void An_overloaded_fluid_sheds_what_it_cannot_serve(
        string option, double present, Integrator? integrator, double error)
    {
        var result = Fluid($"""
            queue Desk servers 2 service uniform(0, 2) -> Done {option}
            stock Done = 0
            stock Gone = 0
            flow a: -> Desk @ 3
            time 0 to 100 step 0.01
            output all = Desk + Desk.served + Desk.lost + Desk.reneged
            """, integrator);
        Assert.Equal(present, result["Desk"].Mean, error);
        Assert.Equal(300, result["all"].Mean, 1e-4);
        Assert.Equal(300, result["Desk"].Mean + result["Done"].Mean + result["Gone"].Mean, 1e-4);
    }

    [Fact]
    public void A_growing_fluid_line_has_the_wait_of_first_come_first_served()
    {
        // What begins at time s has waited s / 2, apart from the short while before the server is full.
        var result = Fluid("queue Desk service 0.001\nflow a: -> Desk @ 2000\ntime 0 to 100\noutput wait = Desk.mean_wait");
        Assert.Equal(25, result["wait"].Mean, 0.01);
    }

    [Fact]
    public void A_server_who_follows_a_level_begins_at_the_exact_time()
    {
        var result = Pos.Run("""
            level heat = 0
            flow warm: -> heat @ 2 * t
            queue Desk servers heat / 4 service 100
            at 0: move 5 to Desk
            time 0 to 3
            output wait = Desk.mean_wait
            """, 1);
        Assert.Equal((2 + Math.Sqrt(8)) / 2, result["wait"].Mean, 1e-6);
    }

    [Fact]
    public void A_queue_feeds_a_stage_that_feeds_it()
    {
        // Five machines and one repairman: the number down follows the finite-source law, whatever the law of the time up.
        var down = Pos.Prepare("""
            stage Up = 5 for uniform(0, 8) -> Desk by entities
            queue Desk service exponential(1) -> Up
            time 0 to 60
            """, new RunSettings { Replications = 4000 }).Sample("Desk");
        double[] weights = [1, 5 / 4.0, 20 / 16.0, 60 / 64.0, 120 / 256.0, 120 / 1024.0, 0];
        Assert.True(down.Fit(n => weights[n] / weights.Sum()) > Statistically.Level);
    }

    [Fact]
    public void All_five_mechanisms_meet_their_values_together()
    {
        var result = Pos.Run(File.ReadAllText(Checkout.File("examples/five_mechanisms.pos")), 300);
        (string, double)[] values = [("A", 4.8), ("B", 4.8), ("busy", 2.4), ("waiting", 2.5888), ("load", 24)];
        foreach (var (name, exact) in values) Statistically.Equal(exact, result[name]);
    }
}
