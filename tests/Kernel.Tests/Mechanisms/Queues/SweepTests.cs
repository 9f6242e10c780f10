using PoissonPlatform.Kernel.Mechanisms.Queues;
using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Tests.Mechanisms.Queues;

/// <summary>A swept network against its plain twin, which a stop condition that is never met brings about.</summary>
public class SweepTests
{
    private const string NeverStops = "\nstop when A < 0";
    private const string One = "queue A service exponential(1)\nflow come: -> A @ 0.9 by ssa\n";

    private static readonly Dictionary<string, string> Networks = new()
    {
        ["one server"] = One + "output mean = time_average(A)\noutput idle = time_average(A.busy == 0)",
        ["many servers"] = "queue A servers 40 service lognormal(4, 3) capacity 45\nflow come: -> A @ 10 by ssa",
        ["merging lines"] = """
            queue A servers 2 service uniform(1, 3) -> D
            queue B service fixed(1.5) -> D capacity 2 else C
            queue C service 0 -> D
            queue D servers 3 service gamma(2.5, 2) -> Done capacity 5 else Lost
            stock Done = 0
            stock Lost = 0
            flow a: -> A @ 0.8 by ssa
            flow b: -> B @ 0.6 by ssa
            output line = time_average(D.waiting)
            output came = total(a)
            """,
        ["batches and forks"] = """
            queue A servers 2 service exponential(0.5) -> B capacity 4 else B
            queue B servers 5 service 1 capacity 7
            queue C service 1 capacity 0 else B
            flow a: -> 3 A + 2 B @ 0.7 by ssa
            flow c: -> C @ 0.2 by ssa
            output mean = time_average(A)
            """,
        ["routing with feedback"] = """
            queue A servers 2 service exponential(1) -> J capacity 6 else Orbit
            queue B service erlang(2, 1) -> A
            queue C servers 3 service triangular(0, 1, 4) -> Done
            stock J = 0
            stock Orbit = 100
            stock Done = 0
            flow come: -> A @ 0.9 by ssa
            flow back: J -> B @ 40 * J by ssa
            flow on: J -> C @ 60 * J by ssa
            flow retry: Orbit -> A @ 0.1 * sqrt(Orbit) by ssa
            output mean = time_average(B)
            """,
        ["a closed loop"] =
            "queue A service exponential(1) -> B\nqueue B servers 2 service exponential(2) -> A\nat 0: move 7 to A",
        ["events"] = """
            param rate = uniform(0.5, 1)
            param seen = 0
            queue A servers 2 service exponential(2) -> J capacity 9 else B
            queue B service bernoulli(0.5) -> Done
            stock J = 0
            stock Done = 0
            flow come: -> A @ rate by ssa
            flow on: J -> B @ rate * J by ssa
            every 70: set rate = poisson(1); set seen = seen + A.waiting + Done; set Done = 0
            every exponential(20): move 6 to A
            every 33: move 2 to J
            output saw = seen
            output mean = time_average(A)
            """,
        ["a rate that is NaN at a length that is never kept"] =
            "queue A service exponential(1) -> A\nat 0: move 3 to A\noutput share = time_average(A.waiting / A)",
        ["ties"] = """
            queue A service 0.1 -> B capacity 1
            queue B servers 3 service 0.3 -> C capacity 3
            queue C servers 2 service 0.2 capacity 2
            every 0.1 from 2990: move 1 to A
            output mean = time_average(C)
            """,
    };

    public static TheoryData<string> Names => [.. Networks.Keys];

    [Theory, MemberData(nameof(Names))]
    public void A_sweep_gives_the_path_of_the_plain_stations(string name) => AssertEqualsThePlain(Networks[name]);

    [Fact]
    public void Random_networks_are_swept_alike()
    {
        for (var seed = 0; seed < 10; seed++) AssertEqualsThePlain(RandomNetwork(new Random(seed)));
    }

    [Theory, MemberData(nameof(Names))]
    public void Neither_a_grid_nor_saving_between_turns_changes_a_digit(string name)
    {
        var whole = new Trajectory(Prepare(Networks[name]).Plan);
        whole.Run(1);
        var gridded = new Trajectory(Prepare(Networks[name], every: 0.7).Plan);
        gridded.Run(1);
        Assert.Equal(whole.Recorder.Outputs().ToArray(), gridded.Recorder.Outputs().ToArray());

        var (first, saves) = (new Trajectory(whole.Replication.Plan), new List<byte[]>());
        first.Start(1);
        while (saves.Count < 8 && !first.Calendar.RunUntil(double.PositiveInfinity, turns: 1))
        {
            using var saved = new MemoryStream();
            first.SaveOrRestore(new Snapshot(saved, restoring: false));
            saves.Add(saved.ToArray());
        }

        Assert.True(saves.Count > 1);
        foreach (var saved in saves)
        {
            var second = new Trajectory(whole.Replication.Plan);
            second.Start(1);
            second.SaveOrRestore(new Snapshot(new MemoryStream(saved), restoring: true));
            second.RunUntil(double.PositiveInfinity);
            Assert.Equal(whole.Recorder.Outputs().ToArray(), second.Recorder.Outputs().ToArray());
        }
    }

    [Fact]
    public void A_line_in_step_stays_so_for_thousands_of_customers()
    {
        // Two reach C at 0.4 and 0.5, and from then on it always holds two.
        var result = Prepare(Networks["ties"].Replace("from 2990", "from 0")).Run();
        Assert.Equal(0, result["A_lost"].Mean + result["B_lost"].Mean + result["C_lost"].Mean);
        Assert.Equal(2 - 0.9 / 3000, result["mean"].Mean, 1e-9);
    }

    [Theory]
    [InlineData(One + "param p = 0\nwhen A > 3: set p = 1")]
    [InlineData(One + "output most = peak(A)")]
    [InlineData(One + "output past = lag(A, 1)")]
    [InlineData(One + "queue B service 1\noutput both = time_average(A + B)")]
    [InlineData(One + "flow balk: -> A @ 1 / (1 + A.waiting) by ssa")]
    [InlineData(One + "flow tide: -> A @ 0.01 * (1 + sin(t)) by ssa")]
    [InlineData(One + "flow quit: A -> @ A by ssa")]
    [InlineData(One + "flow urgent: -> A @ 0.01 by ssa priority -1")]
    [InlineData(One + "queue B service 1 + A\nat 1: move 1 to B")]
    [InlineData(One + "queue B service 1 patience 1\nat 1: move 1 to B")]
    public void A_model_that_must_hear_of_each_arrival_is_not_swept(string text) => Assert.False(IsSwept(Prepare(text)));

    [Theory]
    [InlineData("queue A service normal(3, 1)\nflow come: -> A @ 0.3 by ssa")]
    [InlineData("queue A service 2 -> J\nstock J = 0\nflow come: -> A @ 0.3 by ssa\nflow go: J -> @ 2 - J by ssa")]
    public void A_fault_is_reported_as_the_plain_stations_report_it(string text)
    {
        static string Fault(string model) => Assert.Throws<SimulationException>(() => Prepare(model).Run()).Message;
        Assert.Equal(Fault(text + NeverStops), Fault(text));
    }

    [Theory]
    [InlineData("queue A service 1 -> B capacity 1\nqueue B service 1 -> A\nat 0: move 2 to B")]
    [InlineData("queue A service poisson(3) + 1 -> B capacity 1\nqueue B servers 3 service 1 -> A\nevery 5: move 1 to B")]
    [InlineData("queue A service discrete_uniform(1, 3) -> B capacity 1\nqueue B service 1 -> A\nevery 5: move 1 to B")]
    [InlineData("queue A service 1 capacity 0 else B\nqueue B service 0 capacity 1\nflow come: -> 2 A @ 1 by ssa")]
    [InlineData("queue A service 1 capacity 0 else B\nqueue B service bernoulli(0.5) capacity 1\nflow come: -> 2 A @ 1 by ssa")]
    public void Who_is_lost_at_a_tie_does_not_depend_on_a_stop_condition(string text) =>
        Assert.Equal(Prepare(text + NeverStops).Rows(), Prepare(text).Rows());

    [Theory]
    [InlineData("")]
    [InlineData(NeverStops)]
    public void A_queue_makes_room_before_an_overflow_comes_to_it(string ending) => Assert.Equal(0, Prepare("""
        queue A service 1 -> B
        queue B service 1 capacity 0 else C
        queue C service 1 capacity 1
        at 0: move 9 to A
        """ + ending).Run()["C_lost"].Mean);

    [Fact]
    public void A_rate_that_is_NaN_at_a_length_that_is_kept_ends_the_run() => Assert.Contains("has the rate NaN (at time 2,",
        Assert.Throws<SimulationException>(() =>
            Prepare("queue A service 1\nat 0: move 2 to A\noutput share = time_average(A.waiting / A)").Run()).Message);

    [Fact]
    public void Entities_that_circle_with_no_delay_end_the_run() => Assert.Contains("time stands still",
        Assert.Throws<SimulationException>(() => Prepare("queue A service 0 -> A\nat 1: move 1 to A").Run()).Message);

    private static string RandomNetwork(Random random)
    {
        string Any(params string[] choices) => choices[random.Next(choices.Length)];
        string[] queues = ["A", "B", "C", "D"], places = [.. queues, "J", "K", "Done", "Done"];
        string Law() => Any("exponential(1)", "uniform(0, 2)", "erlang(2, 0.5)", "lognormal(2, 2)");

        // Overflow goes only onwards, so never in a circle.
        return string.Concat(queues.Select((name, q) => $"queue {name} servers {Any("1", "1", "2", "5", "20")} service {Law()}"
                + $" -> {Any(places)}{Any("", " capacity 3", $" capacity {Any("1", "8")} else {Any(places[(q + 1)..])}")}\n"))
            + $"""
            stock J = {Any("0", "90")}
            stock K = 0
            stock Done = 0
            flow a: -> {Any("", "", "2")} {Any(places)} @ 0.4 by ssa
            flow b: -> {Any(places)} @ 0.3 by ssa
            flow j: J -> {Any(queues)} @ {Any("J", "0.5", "30 * J")} by ssa
            flow k: K -> {Any("J", "A", "Done")} @ K by ssa
            flow l: K -> {Any("", "B")} @ 2 by ssa
            {Any("", $"every exponential(90): move 9 to {Any(places)}")}
            output mean = time_average({Any(queues)}{Any("", ".waiting", ".busy")})
            """;
    }

    private static void AssertEqualsThePlain(string text)
    {
        var (swept, plain) = (Prepare(text, every: 300), Prepare(text + NeverStops, every: 300));
        Assert.True(IsSwept(swept));
        Assert.False(IsSwept(plain));
        Assert.True(plain.Rows().SelectMany(row => row).Zip(swept.Rows().SelectMany(row => row))
            .All(pair => Math.Abs(pair.First - pair.Second) <= 1e-9 * Math.Max(1, Math.Abs(pair.First))), text);
    }

    private static bool IsSwept(Simulation simulation) => new Trajectory(simulation.Plan).Calendar.Mechanisms[0] is QueueNetwork;

    private static Simulation Prepare(string text, double? every = null)
    {
        var queues = text.Split('\n').Where(line => line.StartsWith("queue ", StringComparison.Ordinal)).Select(line => line[6]);
        var outputs = queues.SelectMany(queue =>
            ServiceQueue.Statistics.Select(word => $"\noutput {queue}_{word} = {queue}.{word}"));
        return Pos.Prepare(text + string.Concat(outputs) + "\ntime 0 to 3000",
            new() { Replications = 3, Threads = 1, Every = every });
    }
}
