using System.Text;
using static PoissonPlatform.Plugins.Importers.Tests.Pos.PosText;

namespace PoissonPlatform.Plugins.Importers.Tests.Pos;

public class StatementTests
{
    [Theory]
    [InlineData("agent a = 1\nlanguage 2\nagent b = 2", "needs version 2 of the language")]
    [InlineData("language 1.5", "the language's version")]
    [InlineData("language", "the language's version")]
    [InlineData("language 1 2", "the end of the statement")]
    [InlineData("language = 1", "Say what 'language' is")]
    public void A_newer_language_is_refused_by_name_and_alone(string text, string cause)
    {
        Assert.Contains(cause, PosText.Mistake(text).Cause, StringComparison.Ordinal);
        Assert.Equal("language = 2", PosText.Values(PosText.Read("language 1\nparam language = 2")));
    }

    [Theory]
    [InlineData("A -> B @ k", "1 A -> 1 B @ k")]
    [InlineData("-> B @ k", "-> 1 B @ k")]
    [InlineData("A->@k", "1 A ->  @ k")]
    [InlineData("2 A + B -> 3C @ k", "2 A + 1 B -> 3 C @ k")]
    [InlineData("2 * A -> (n + 1) B + n / 2 C @ k", "2 A -> n + 1 B + n / 2 C @ k")]
    [InlineData("-> exponential(500) paid @ k", "-> exponential(500) paid @ k")]
    [InlineData("A ->\n  B @ k *\n  time # a name\n  + max(1,\n\n 2\n )\n  by ssa", "1 A -> 1 B @ k * time + max(1, 2)")]
    public void A_flow_has_amounts_sides_and_a_rate(string text, string arrow) =>
        Assert.Equal(arrow, Arrow(Read("flow f: " + text).Flows[0]));

    [Fact]
    public void A_flows_clauses_come_in_any_order()
    {
        var flow = Read("flow b: -> Q @ r priority 2 with a correlation 0.8 by ssa not_random \"it is \"\"net\"\"\"").Flows[0];
        Assert.Equal((FlowTiming.Ssa, "2", "a", "0.8", "it is \"net\""),
            (flow.Timing!.Value, $"{flow.Priority}", flow.Coupling!.Flow, $"{flow.Coupling.Correlation}", flow.NotRandomBecause));
    }

    [Theory]
    [InlineData("stage I = 1 for uniform(0, 8) -> R", "1 uniform(0, 8) R ")]
    [InlineData("stage I = 1 for T by chain", "1 T  chain")]
    [InlineData("stage I for T -> by entities", "0 T  entities")]
    [InlineData("stage I for T -> by by chain", "0 T by chain")]
    [InlineData("stage I for T ->\nstock R = 0", "0 T  ")]
    public void A_stage_has_a_stay_and_may_have_a_target(string text, string parts)
    {
        var stage = Read(text).Stages[0];
        Assert.Equal(parts, $"{stage.Start} {stage.Sojourn} {stage.Target} {stage.Realisation}");
    }

    [Fact]
    public void A_queue_takes_its_options()
    {
        var q = Read("""
            queue Desk servers 3 service exponential(1) -> Done capacity 10 else Lost
              patience exponential(5) else Gone
            """).Queues[0];
        Assert.Equal("3 exponential(1) Done 10 Lost exponential(5) Gone",
            $"{q.Servers} {q.Service} {q.Target} {q.Capacity} {q.Overflow} {q.Patience} {q.Impatient}");
    }

    [Theory]
    [InlineData("at 2: move binomial(P, 0.75) from P to Treated")]
    [InlineData("every 2 from 2: set X = X + 10")]
    [InlineData("every every: move from from from; move to to to")]
    [InlineData("when x >= 1: set x = 0; set n = n + 1")]
    public void An_event_reads_as_it_prints(string text) => Assert.Equal(text, Read(text).Events[0].ToString());

    [Fact]
    public void An_event_takes_a_name_and_options()
    {
        var e = Read(
            "event alarm when x > 1 initially after 2 precedence 3 cancellable values_from_trigger:\n  set x = 0").Events[0];
        Assert.Equal(("alarm", true, "2", "3", false, true),
            (e.Name, ((When)e.Trigger).FiresAtStart, $"{e.Delay}", $"{e.Precedence}", e.Persistent, e.ValuesFromTrigger));
    }

    [Theory]
    [InlineData("time 0 to 100 step 0.1", "0 100 0.1")]
    [InlineData("time -5 to T", "-5 T ")]
    [InlineData("time to 7", "0 7 ")]
    [InlineData("time step step", "0  step")]
    [InlineData("time from 3", "3  ")]
    [InlineData("time from to to step step", "from to step")]
    public void Each_part_of_the_time_is_optional(string text, string parts)
    {
        var time = Read(text).Time;
        Assert.Equal(parts, $"{time.Start} {time.End} {time.Step}");
    }

    [Fact]
    public void Noise_tables_and_settings_are_read()
    {
        var model = Read("""
            noise tau = uniform(1, 3) every 5 correlation 0.8
            table one = (5, 3), (0, 1) steps
            table two = (0, 0, 1), (1, 0, 3), (0, 5, 2), (1, 5, 4)
            quantity `S 1` = 2.5
            stop when tau > 2
            stop when t > 9
            method ode
            integrator rk4
            """);
        Assert.Equal("uniform(1, 3) 5 0.8", $"{model.Noises[0].Value} {model.Noises[0].Interval} {model.Noises[0].Correlation}");
        Assert.Equal([0, 5, 1, 3], model.Tables[0].X.Concat(model.Tables[0].Values));
        Assert.Equal([0, 1, 0, 5, 1, 2, 3, 4], model.Tables[1].X.Concat(model.Tables[1].Y).Concat(model.Tables[1].Values));
        Assert.Equal((true, false), (model.Tables[0].Steps, model.Tables[1].Steps));
        Assert.Equal(("S 1", StateKind.Quantity), (model.States[0].Name, model.States[0].Kind));
        Assert.Equal(("tau > 2 or t > 9", Method.Ode, Integrator.Rk4),
            ($"{model.StopWhen}", model.Method!.Value, model.Integrator!.Value));
    }

    [Fact]
    public void No_keyword_is_reserved()
    {
        string[] names =
            ["lambda", "gamma", "e", "step", "T", "in_bed", "param", "time", "in", "by", "for", "and", "not", "sum", "to"];
        var model = Read(string.Concat(names.Select(name => $"param {name} = 1\n")) + "let y = " + string.Join(" + ", names));
        Assert.Equal(names, model.Parameters.Select(p => p.Name));
        Assert.Equal(names, model.Formulas[0].Value.Arguments.Select(argument => ((Reference)argument).Name));
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r\n")]
    public void Any_encoding_and_line_end_reads_the_same(string name, bool marked, string end)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [],
            .. encoding.GetBytes($"# Får.{end}# Två.{end}{end}stock\u00A0får = 3{end}")];
        var model = new PosImporter().Read(new ModelFile("models/hage.pos", bytes));
        Assert.Equal(("hage", "Får.\nTvå.", "får = 3"), (model.Name, model.Description, Values(model)));
        Assert.Equal("models/hage.pos:4:7", $"{model.States[0].Place}");
    }

    [Theory]
    [InlineData("parm a = 1", 1, "Did you mean 'param'?")]
    [InlineData("a = 1", 1, "begin with 'param'")]
    [InlineData("param a = (1 + 2", 11, "never closed")]
    [InlineData("param a = 1 +\nparam b = 2", 14, "found the end of the statement")]
    [InlineData("param a = 0,5", 11, "decimal is written with a point")]
    [InlineData("param a = 1e999", 11, "too large")]
    [InlineData("param t = 1", 7, "'t' is the time")]
    [InlineData("let a = 2x", 10, "write '*'")]
    [InlineData("let a = 2 ** 3", 11, "Write ^")]
    [InlineData("let a = 1 < x < 3", 15, "do not chain")]
    [InlineData("let a = max(x: 1)", 9, "without names")]
    [InlineData("let `a = 1", 5, "not closed")]
    [InlineData("stop when I = 0", 13, "write '=='")]
    [InlineData("flow f: A -> B", 15, "'@'")]
    [InlineData("flow f: A -> B @ 1 by sas", 23, "Did you mean 'ssa'?")]
    [InlineData("queue Q servers 1 servise 2", 19, "Did you mean 'service'?")]
    [InlineData("table f = (0, 1), (0, 2)", 19, "two values at 0")]
    [InlineData("table f = (0, 0, 1), (1, 1, 2)", 11, "no value at (0, 1)")]
    [InlineData("table f = \"secret.csv\"", 11, "may read no file")]
    [InlineData("time 100", 9, "'to'")]
    [InlineData("let y = not - 1\nparam not = 1", 9, "operator or the name")]
    [InlineData("# nothing", 1, "no statement")]
    public void A_mistake_has_its_place_and_cause(string text, int column, string cause)
    {
        var problem = Mistake(text);
        Assert.Contains(cause, problem.Cause);
        Assert.Equal(new Place("model.pos", 1, column, text.Split('\n')[0]), problem.Place);
    }

    [Fact]
    public void One_mistake_does_not_hide_the_next()
    {
        var mistakes = Assert.Throws<ModelException>(() => Read("param a = (1\nstock S = 1\nflow f S -> @ 1\nlet b = $"));
        Assert.Equal([1, 3, 4], mistakes.Problems.Select(problem => problem.Place!.Line));
    }
}
