using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PoissonPlatform.Kernel.Mechanisms.Queues;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Queues;

/// <summary>
/// Queues against closed forms. A run starts empty, so a mean wait is taken over a window that follows a warm-up.
/// </summary>
public class QueueTheoryTests
{
    private static string Window(double from, double to) => $"""

        param begun0 = 0
        param waited0 = 0
        let begun = Desk.served + Desk.busy
        at {from}: set begun0 = begun; set waited0 = begun * Desk.mean_wait
        time 0 to {to}
        output waited = (begun * Desk.mean_wait - waited0) / {to - from}
        """;

    /// <summary>The long-run law of the number present, for exponential service with mean 1.</summary>
    internal static Func<int, double> BirthAndDeath(double arrivals, int servers, int capacity = 400, double impatience = 0)
    {
        var weights = new double[capacity + 1];
        weights[0] = 1;
        for (var n = 1; n <= capacity; n++)
            weights[n] = weights[n - 1] * arrivals / (Math.Min(n, servers) + impatience * Math.Max(n - servers, 0));
        var total = weights.Sum();
        return n => n <= capacity ? weights[n] / total : 0;
    }

    private static double[] Present(string text, long replications, string name = "Desk", Method? method = null) =>
        Pos.Prepare(text, new RunSettings { Replications = replications, Method = method }).Sample(name);

    [Theory]
    [InlineData(1, "exponential(9)", 0.1, 81)]
    [InlineData(3, "exponential(1)", 2.4, 1.078652)]
    [InlineData(1, "1", 0.8, 2)]
    [InlineData(1, "uniform(0, 2)", 0.6, 1)]
    public void The_mean_wait_is_that_of_theory(int servers, string service, double arrivals, double wait)
    {
        var text = $"queue Desk servers {servers} service {service}\nflow arrive: -> Desk @ {arrivals} by ssa";
        var result = Pos.Run(text + Window(2000 / arrivals, 60_000 / arrivals), 60);
        Statistically.Equal(arrivals * wait, result["waited"]);
        Assert.ThrowsAny<Exception>(() => Statistically.Equal(1.12 * arrivals * wait, result["waited"]));
    }

    [Fact]
    public void Three_servers_hold_Erlangs_law()
    {
        var simulation = Pos.Prepare("""
            queue Desk servers 3 service exponential(1)
            flow arrive: -> Desk @ 2.4 by ssa
            time 0 to 250
            output delayed = Desk.busy == 3
            output waiting = Desk.waiting
            output utilisation = Desk.busy / 3
            """, new RunSettings { Replications = 4000 });
        var (result, present) = (simulation.Run(), simulation.Sample("Desk"));
        Statistically.Equal(0.647191, result["delayed"]);
        Statistically.Equal(2.588764, result["waiting"]);
        Statistically.Equal(0.8, result["utilisation"]);
        Assert.True(present.Fit(BirthAndDeath(2.4, 3)) > Statistically.Level);
        Assert.True(present.Fit(BirthAndDeath(2.3, 3)) < Statistically.Level);
    }

    [Theory]
    [InlineData("exponential(1)")]
    [InlineData("lognormal(1, 0.7)")]
    public void A_loss_system_holds_Erlang_B_whatever_its_service(string service)
    {
        var text = $"queue Desk servers 4 service {service} capacity 4\nflow arrive: -> Desk @ 3 by ssa";
        var present = Present(text + "\ntime 0 to 20", 10_000);
        Assert.True(present.Fit(BirthAndDeath(3, 4, capacity: 4)) > Statistically.Level);
        Assert.True(present.Fit(BirthAndDeath(3.2, 4, capacity: 4)) < Statistically.Level);

        var lost = Pos.Run(text + "\nparam early = 0\nat 20: set early = Desk.lost\ntime 0 to 1020\n"
            + "output share = (Desk.lost - early) / 3000", 100);
        Statistically.Equal(27.0 / 131, lost["share"]);
    }

    [Theory]
    [InlineData("patience exponential(2)", null)]
    [InlineData("patience exponential(2)", Method.Markov)]
    [InlineData("\nflow quit: Desk -> @ 0.5 * Desk.waiting by ssa", null)]
    public void Impatience_gives_Erlang_A(string leaving, Method? method)
    {
        var text = $"flow arrive: -> Desk @ 4 by ssa\ntime 0 to 25\nqueue Desk servers 3 service exponential(1) {leaving}";
        var present = Present(text, 5000, method: method);
        Assert.True(present.Fit(BirthAndDeath(4, 3, impatience: 0.5)) > Statistically.Level);
        Assert.True(present.Fit(BirthAndDeath(4, 3, impatience: 0.6)) < Statistically.Level);
    }

    [Fact]
    public void A_service_time_may_read_the_state()
    {
        // The first begins alone, and the others with 3, 2 and 1 present.
        var result = Pos.Run("""
            queue Desk servers 1 service exponential(Desk)
            at 0: move 1 to Desk
            at 0: move 3 to Desk
            time 0 to 1000
            stop when Desk.served == 4
            output end = t
            """, 5000);
        Statistically.Equal(1 + 3 + 2 + 1, result["end"]);
    }

    [Fact]
    public void Priorities_give_Cobhams_waits()
    {
        // The urgent wait 0.7 / 0.7 on average and the rest 0.7 / (0.7 * 0.3), so 0.3 and 4 / 3 of them are in line.
        var clock = new Trajectory(Pos.Prepare("""
            queue Desk servers 1 service exponential(1)
            flow urgent: -> Desk @ 0.3 by ssa priority 1
            flow routine: -> Desk @ 0.4 by ssa priority 2
            time 0 to 200
            """).Plan);
        var desk = (Station)clock.Replication.Compartment("Desk").Holder!;
        var lines = Enumerable.Range(0, 5000).Select(replication =>
        {
            clock.Run(replication);
            return desk.Line.Select(customer => customer.Priority).ToArray();
        }).ToArray();
        foreach (var (rank, exact) in ((int, double)[])[(1, 0.3), (2, 4.0 / 3)])
        {
            var (mean, sd) = lines.Select(line => (double)line.Count(priority => priority == rank)).MeanStandardDeviation();
            Assert.Equal(exact, mean, 4 * sd / Math.Sqrt(lines.Length));
        }
    }

    [Fact]
    public void A_Jackson_network_has_a_product_form()
    {
        // Half of those who leave B come back, so each queue sees 0.6 in all.
        var simulation = Pos.Prepare("""
            queue A servers 1 service exponential(1) -> B
            queue B servers 2 service exponential(2) -> Out
            stock Out = 0
            flow arrive: -> A @ 0.3 by ssa
            flow back: Out -> A @ Out by ssa
            flow away: Out -> @ Out by ssa
            time 0 to 300
            output both = A * B
            """, new RunSettings { Replications = 3000 });
        Assert.True(simulation.Sample("A").Fit(n => 0.4 * Math.Pow(0.6, n)) > Statistically.Level);
        Assert.True(simulation.Sample("B").Fit(BirthAndDeath(1.2, 2)) > Statistically.Level);
        Statistically.Equal(1.5 * 1.875, simulation.Run()["both"]);
    }

    [Fact]
    public void Endless_servers_hold_a_Poisson_number_from_which_a_flow_may_draw()
    {
        var present = Present("""
            queue Desk servers 1e6 service 2
            flow arrive: -> Desk @ 5 by ssa
            flow die: Desk -> @ 0.5 * Desk by ssa
            time 0 to 3
            """, 10_000);
        Assert.True(present.Fit(n => Poisson.PMF(10 * (1 - Math.Exp(-1)), n)) > Statistically.Level);
        Assert.True(present.Fit(n => Poisson.PMF(10.4 * (1 - Math.Exp(-1)), n)) < Statistically.Level);
    }

    [Fact]
    public void Arrivals_in_pairs_wait_for_each_other() =>
        Statistically.Equal(0.6 * 2.75, Pos.Run(
            "queue Desk servers 1 service exponential(1)\nflow pair: -> 2 Desk @ 0.3 by ssa"
                + Window(200, 10_000), 60)["waited"]);
}
