using static PoissonPlatform.Notation;

namespace PoissonPlatform.Abstractions.Tests.Building;

public class ModelBuilderTests
{
    private readonly ModelBuilder m = new("test") { Source = "A paper" };

    [Fact]
    public void An_epidemic_reads_as_its_text_does()
    {
        var p = m.Param("p", 0.0003);
        var S = m.Stock("S", 1000);
        var I = m.Stage("I", 1, Uniform(0, 8), to: m.Level("R"), by: "chain");
        var infection = m.Flow("infection", S >> I, m.Let("force", p * I) * S, by: FlowTiming.Ssa);
        m.Time(0, 100, step: 0.1);
        m.StopWhen(I.Is(0));
        m.Output("size", Total(infection));

        var model = m.Build();
        Assert.Equal(("test", "A paper"), (model.Name, model.Source));
        Assert.Equal(new Parameter("p", 0.0003), Assert.Single(model.Parameters));
        Assert.Equal([new("S", StateKind.Stock, 1000), new State("R", StateKind.Level, 0)], model.States.ToArray());
        Assert.Equal(
            "1 uniform(0, 8) R chain", model.Stages.Select(s => $"{s.Start} {s.Sojourn} {s.Target} {s.Realisation}").Single());
        Assert.Equal("infection: 1 S -> 1 I @ force * S", Text(model.Flows[0]));
        Assert.Equal(FlowTiming.Ssa, model.Flows[0].Timing);
        Assert.Equal(new Horizon { End = 100, Step = 0.1 }, model.Time);
        Assert.Equal("p * I; I == 0; total(infection)", $"{model.Formulas[0].Value}; {model.StopWhen}; {model.Outputs[0].Value}");
    }

    [Fact]
    public void A_side_holds_several_states_with_fixed_or_drawn_amounts()
    {
        var (A, B, C, k) = (m.Stock("A"), m.Stock("B"), m.Level("C"), m.Param("k", 2));
        var join = m.Flow("join", 2 * A + B >> 3 * C, 1);
        m.Flow("claim", Outside >> Exponential(500) * C, 2);
        m.Flow("loss", 2 * k * A + (k + 1) * B >> Outside, 3, with: join, correlation: 0.5);

        var flows = m.Build().Flows;
        Assert.Equal(["join: 2 A + 1 B -> 3 C @ 1", "claim:  -> exponential(500) C @ 2", "loss: 2 * k A + k + 1 B ->  @ 3"],
            flows.Select(Text));
        Assert.Equal(new Coupling("join", 0.5), flows[2].Coupling);
    }

    [Fact]
    public void A_queue_offers_every_statistic()
    {
        var desk =
            m.Queue("Desk", servers: 3, service: 1, Named("Done"), capacity: 10, Named("Lost"), patience: 5, Named("Gone"));
        m.Flow("arrive", Outside >> desk, 10 - desk, priority: 1);

        var model = m.Build();
        Assert.Equal(
            new ServiceQueue("Desk", 3, 1)
            {
                Target = "Done",
                Capacity = 10,
                Overflow = "Lost",
                Patience = 5,
                Impatient = "Gone"
            },
            model.Queues[0]);
        Assert.Equal("arrive:  -> 1 Desk @ 10 - Desk, 1", $"{Text(model.Flows[0])}, {model.Flows[0].Priority}");
        Assert.Equal(
            ServiceQueue.Statistics.Select(statistic => "Desk." + statistic),
            new[] { desk.Waiting, desk.Busy, desk.Served, desk.MeanWait, desk.Lost, desk.Reneged }.Select(
                expr => expr.ToString()));
    }

    [Fact]
    public void Events_keep_their_written_order()
    {
        var (P, x) = (m.Stock("P", 100), m.Level("x"));
        m.When(x >= 1).Set(x, 0).Set(P, P + 1).Named("reset").After(2, persistent: false).WithPrecedence(7);
        m.At(2).Move(Binomial(P, 0.75), from: P, to: Named("Treated"));
        m.Every(2, from: 3).Move(10, to: P);

        var events = m.Build().Events;
        Assert.Equal(
            ["when x >= 1: set x = 0; set P = P + 1", "at 2: move binomial(P, 0.75) from P to Treated",
                "every 2 from 3: move 10 to P"],
            events.Select(each => each.ToString()));
        Assert.Equal("reset 2 False 7", $"{events[0].Name} {events[0].Delay} {events[0].Persistent} {events[0].Precedence}");
    }

    [Fact]
    public void Tables_are_called_and_noise_is_read()
    {
        var demand = m.Table("demand", [(0, 1), (5, 3)], steps: true);
        var yield = m.Table("yield", x: [0, 1], y: [10, 20, 30], [[1, 2, 3], [4, 5, 6]]);
        var rain = m.Noise("rain", Uniform(1, 3), every: 5, correlation: 0.8);

        var model = m.Build();
        Assert.Equal("demand(t) * yield(rain, 15)", (demand(T) * yield(rain, 15)).ToString());
        Assert.Equal([0, 5, 1, 3], model.Tables[0].X.Concat(model.Tables[0].Values));
        Assert.Equal([10, 20, 30, 1, 2, 3, 4, 5, 6], model.Tables[1].Y.Concat(model.Tables[1].Values));
        Assert.Equal([true, false], model.Tables.Select(table => table.Steps));
        Assert.Equal("5 0.8", $"{model.Noises[0].Interval} {model.Noises[0].Correlation}");
    }

    [Fact]
    public void Arrays_are_spelt_out_as_a_file_spells_them()
    {
        var age = Dim(1, 2);
        var S = m.For(age, a => m.Stock("S", 1000 * a));
        var C = m.For(age, age, (a, b) => m.Param("C", a == b ? 1 : 0.5));
        m.For(age, a => m.Flow("f", S[a] >> Outside, Sum(age, b => C[a, b] * S[b])));
        m.For(Dim("female", "male"), sex => { m.For(Dim(1, 1), a => m.Flow("ageing", S[a] >> S[a + 1], S[a] / 5)); });
        m.Output("all", Sum(S));

        var model = m.Build();
        Assert.Equal(["C[1,1]", "C[1,2]", "C[2,1]", "C[2,2]"], model.Parameters.Select(parameter => parameter.Name));
        Assert.Equal("f[2]: 1 S[2] ->  @ C[2,1] * S[1] + C[2,2] * S[2]", Text(model.Flows[1]));
        Assert.Equal("ageing[male,1]: 1 S[1] -> 1 S[2] @ S[1] / 5", Text(model.Flows[3]));
        Assert.Equal("all = S[1] + S[2]", $"{model.Outputs[0].Name} = {model.Outputs[0].Value}");
        Refused("[3] is out of range: the array runs from S[1] to S[2]", () => _ = S[3]);
    }

    [Fact]
    public void Mistakes_are_refused_with_their_cause()
    {
        var S = m.Stock("S");
        m.Output("S", S);
        m.Time(to: 1);
        m.At(1);
        Refused("'S' is declared twice", () => m.Param("S", 1));
        Refused("'S * 2' cannot be a side", () => m.Flow("f", S * 2 >> Outside, 1));
        Refused("no other flow", () => m.Flow("f", S >> Outside, 1, correlation: 1));
        Refused("2 rows of 1 values", () => m.Table("t2", [0, 1], [0], [[1], [2, 3]]));
        Refused("given twice", () => m.Time(to: 2));
        Refused("'at 1' does nothing", () => m.Build());
    }

    private static void Refused(string cause, Action act) => Assert.Contains(cause, Assert.Throws<ModelException>(act).Message);

    private static string Text(Flow flow) => $"{flow.Name}: {Text(flow.Sources)} -> {Text(flow.Targets)} @ {flow.Rate}";

    private static string Text(ImmutableArray<Term> side) =>
        string.Join(" + ", side.Select(term => $"{term.Amount} {term.State}"));
}
