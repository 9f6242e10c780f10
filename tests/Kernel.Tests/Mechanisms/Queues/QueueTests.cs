using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Queues;

public class QueueTests
{
    private const string Busy = """
        queue Desk servers open service gamma(2.5, 1) -> Back capacity 9 else Back patience uniform(0, 4) else Gone
        queue Back servers 2 service exponential(0.5) -> Done
        stock Done = 0
        stock Gone = 0
        param open = 2
        flow a: -> 2 Desk @ 1 by ssa PRIORITY
        flow b: Desk -> Gone @ 0.1 * Desk by ssa
        every 7: set open = 4 - open + discrete_uniform(0, 1) * (open > 3)
        time 0 to 100
        output balance = 2 * total(a) - Desk - Back - Done - Gone
        output wait = Desk.mean_wait + Back.mean_wait
        """;

    private static double[] Outputs(string text, params string[] reads)
    {
        var result = Pos.Run(text + string.Concat(reads.Select((read, i) => $"\noutput o{i} = {read}")), 1);
        return [.. reads.Select((_, i) => result[$"o{i}"].Mean)];
    }

    [Fact]
    public void Each_statistic_counts_what_it_says()
    {
        // Of 7, one is lost. Two begin at 0 and two at 3; the last two give up at 4.
        const string Text = """
            queue Desk servers 2 service 3 -> Done capacity 6 else Lost patience 4 else Gone
            stock Done = 0
            stock Lost = 0
            stock Gone = 0
            at 0: move 7 to Desk
            """;
        string[] reads = ["Desk", "Desk.waiting", "Desk.busy", "Desk.served", "Desk.mean_wait", "Desk.lost", "Desk.reneged",
            "Done", "Lost", "Gone"];
        Assert.Equal([4, 2, 2, 2, 1.5, 1, 0, 2, 1, 0], Outputs(Text + "\ntime 0 to 3", reads));
        Assert.Equal([0, 0, 0, 4, 1.5, 1, 2, 4, 1, 2], Outputs(Text + "\ntime 0 to 6", reads));
    }

    [Fact]
    public void One_whose_patience_ends_as_a_server_comes_free_is_served() => Assert.Equal(
        [4, 1], Outputs(
            "queue Desk servers 1 service 0.1 patience 0.3\nat 0: move 5 to Desk\ntime 0 to 1", "Desk.served", "Desk.reneged"));

    [Fact]
    public void New_servers_begin_at_once_and_those_sent_home_finish_first()
    {
        const string Text =
            "param c = 0\nqueue Desk servers c service 10\nat 0: move 6 to Desk\nat 2: set c = 3\nat 5: set c = 1\n";
        Assert.Equal([3, 2], Outputs(Text + "time 0 to 11", "Desk.busy", "Desk.mean_wait"));
        Assert.Equal([1, 3, 4.5], Outputs(Text + "time 0 to 13", "Desk.busy", "Desk.served", "Desk.mean_wait"));
    }

    [Fact]
    public void Servers_may_follow_the_length_of_the_line() => Assert.Equal(
        [3, 2], Outputs(
            "queue Desk servers 1 + Desk / 2 service 10\nat 0: move 5 to Desk\ntime 0 to 1", "Desk.busy", "Desk.waiting"));

    [Fact]
    public void A_move_takes_those_who_wait_before_those_in_service()
    {
        const string Text = "queue Desk servers 2 service 10\nstock Out = 0\nat 0: move 5 to Desk\ntime 0 to 2\n";
        Assert.Equal([2, 0, 3], Outputs(Text + "at 1: move Desk.waiting from Desk to Out", "Desk.busy", "Desk.waiting", "Out"));
        Assert.Equal([0, 0, 5], Outputs(Text + "at 1: move 9 from Desk to Out", "Desk.busy", "Desk.served", "Out"));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    public void A_line_of_queues_in_step_loses_no_one(int length)
    {
        var queues = Enumerable.Range(0, length).Select(i => $"queue Q{i} servers 1 service 0.1 -> Q{i + 1} capacity 1\n");
        var text = string.Concat(queues) + $"stock Q{length} = 0\nevery 0.1 from 0: move 1 to Q0\ntime 0 to 4";
        Assert.Equal([41 - length], Outputs(text, $"Q{length}"));
    }

    [Fact]
    public void Times_that_drift_by_rounding_at_another_queue_do_not_split_a_tie() => Assert.Equal([0, 30_000], Outputs("""
        queue A service 0.1 -> B capacity 1
        queue B servers 3 service 0.3 -> Overloaded capacity 3
        queue Overloaded service 0.2 capacity 2 patience 9
        every 0.1 from 0: move 1 to A
        time 0 to 3000
        """, "A.lost", "A.served"));

    [Fact]
    public void The_nth_arrival_has_the_same_service_time_in_every_scenario()
    {
        // The second is lost in one scenario and served in the other. The third comes when both are long gone.
        static double[] End(string options) => Pos.Prepare($"""
            queue Desk service exponential(1) {options}
            at 0: move 2 to Desk
            at 100: move 1 to Desk
            time 0 to 200
            stop when Desk.served + Desk.lost == 3
            output end = t
            """, new RunSettings { Replications = 20 }).Sample("end");
        Assert.Equal(End("servers 2"), End("servers 1 capacity 1"));
        Assert.Equal(20, End("servers 2").Distinct().Count());
    }

    [Theory]
    [InlineData("")]
    [InlineData("priority discrete_uniform(0, 2)")]
    public void No_entity_is_lost_and_a_saved_replication_goes_on_alike(string priority)
    {
        var plan = Pos.Prepare(Busy.Replace("PRIORITY", priority)).Plan;
        var (first, second) = (new Trajectory(plan), new Trajectory(plan));
        for (var replication = 0; replication < 20; replication++)
        {
            using var saved = new MemoryStream();
            first.Start(replication);
            first.RunUntil(40);
            first.SaveOrRestore(new Snapshot(saved, restoring: false));
            saved.Position = 0;
            second.SaveOrRestore(new Snapshot(saved, restoring: true));
            first.RunUntil(100);
            second.RunUntil(100);
            Assert.Equal(first.Recorder.Outputs().ToArray(), second.Recorder.Outputs().ToArray());
            Assert.Equal(0, first.Recorder.Outputs()[0]);
        }
    }

    [Theory]
    [InlineData("queue Desk service normal(0.1, 1)\nat 0: move 100 to Desk", "queue 'Desk' has the negative service time")]
    [InlineData("queue Desk service 1 patience uniform(-2, -1)\nat 0: move 2 to Desk", "negative patience time")]
    [InlineData("queue Desk service 1\nat 0: move 1e12 to Desk", "queue 'Desk' has outgrown the limit of 10000000 entities")]
    [InlineData("queue Desk servers c service 1\nparam c = 1\nat 0: set c = -1\nat 1: move 1 to Desk",
        "number of servers of queue 'Desk' is -1")]
    [InlineData("queue A service 1 capacity 1 else B\nqueue B service 1 capacity 1 else A\nat 0: move 3 to A", "circle")]
    public void A_fault_in_a_run_names_the_queue(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<SimulationException>(() => Pos.Run(text + "\ntime 0 to 500", 1)).Message);

    [Theory]
    [InlineData("service -1", null, "negative service time -1")]
    [InlineData("service exponential(-1)", null, "cannot draw from exponential")]
    [InlineData("servers 2.5 service 1", null, "must be a whole number")]
    [InlineData("servers poisson(2) service 1", null, "cannot hold a draw")]
    [InlineData("service 1", Method.Markov, "service time of queue 'Desk' is '1'")]
    [InlineData("service erlang(3, 1) patience gamma(1.5, 1)", Method.Markov, "patience time of queue 'Desk'")]
    [InlineData("service -1", Method.Ode, "has the mean -1")]
    public void A_fault_that_is_plain_before_a_run_is_refused(string options, Method? method, string cause) => Assert.Contains(
        cause, Assert.Throws<ModelException>(() => Pos.Run($"queue Desk {options}\ntime 0 to 1", 1, method)).Message);
}
