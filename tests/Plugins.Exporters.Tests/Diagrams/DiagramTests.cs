using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace PoissonPlatform.Plugins.Exporters.Tests.Diagrams;

public class DiagramTests
{
    private const string Hostile = "<b>\"x\"</b> & \\N";

    private static readonly Model Mixed = new("mixed")
    {
        States = [new("A", StateKind.Stock, 0) { Place = new("m.pos", 7, 1) }, new("load", StateKind.Level, 0)],
        Stages = [new("B", 0, 2) { Target = "Desk" }],
        Queues = [new("Desk", 1, 1)],
        Flows =
        [
            new("arrive", [], [new("A", 1)], 2),
            new("pass", [new("A", 1)], [new("B", 1)], new Reference("A")) { Timing = FlowTiming.Ssa },
            new("heat", [], [new("load", 1)], new Reference("Desk.busy")),
        ],
    };

    private static string Text(IModelWriter writer, Model model)
    {
        using var bytes = new MemoryStream();
        writer.Write(model, bytes);
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static Dictionary<string, XElement> Parts(Model model) => XElement.Parse(Text(new SvgDiagram(), model)).Elements()
        .Where(part => (string?)part.Attribute("class") == "part").ToDictionary(part => part.Attribute("data-name")!.Value);

    [Fact]
    public void Each_part_shows_its_mechanism_and_knows_its_line()
    {
        var parts = Parts(Mixed);
        Assert.Equal(
            ["sliced", "ssa", "delay", "entities", "continuous"],
            ((string[])["arrive", "pass", "B", "Desk", "heat"]).Select(name => parts[name].Attribute("data-mechanism")!.Value));
        Assert.Equal("7", parts["A"].Attribute("data-line")!.Value);
        Assert.Equal("entities", Parts(Mixed with { Method = Method.Ssa })["B"].Attribute("data-mechanism")!.Value);
    }

    [Fact]
    public void Pipes_run_from_left_to_right()
    {
        var parts = Parts(Mixed);
        var across = ((string[])["arrive", "A", "pass", "B", "Desk"])
            .Select(name => double.Parse(parts[name].Attribute("transform")!.Value.Split('(', ' ')[1],
            CultureInfo.InvariantCulture)).ToArray();
        Assert.All(across.Zip(across.Skip(1)), pair => Assert.True(pair.Second > pair.First + 40));
    }

    [Fact]
    public void An_array_is_one_part()
    {
        var chain = new Model("chain")
        {
            States = [.. Enumerable.Range(0, 5000).Select(i => new State($"X[{i}]", StateKind.Stock, 1))],
            Flows = [.. Enumerable.Range(1, 4999)
                .Select(i => new Flow($"on[{i}]", [new($"X[{i - 1}]", 1)], [new($"X[{i}]", 1)], 1))],
        };
        Assert.Equal(["X", "on"], Parts(chain).Keys);
        Assert.Contains("X ×5000", Parts(chain)["X"].Value);
    }

    [Fact]
    public void A_diagram_past_the_limit_is_refused_as_svg_but_written_as_dot()
    {
        var many = new Model(
            "many")
        { States = [.. Enumerable.Range(0, 700).Select(i => new State($"X{i}", StateKind.Stock, 1))] };
        Assert.Contains("limit of 600", Assert.Throws<ModelException>(() => Text(new SvgDiagram(), many)).Message);
        Assert.Contains("n699 [label=\"X699", Text(new DotDiagram(), many));
    }

    [Fact]
    public void A_name_stays_text_in_every_format()
    {
        var model = new Model(Hostile) { States = [new(Hostile, StateKind.Stock, 1)] };
        Assert.Equal(Hostile, Assert.Single(Parts(model)).Key);
        Assert.Contains("""label="<b>\"x\"</b> &amp; \\N\nstock" """.TrimEnd(), Text(new DotDiagram(), model));
        Assert.Contains("""n0["#60;b#62;#34;x#34;#60;#47;b#62; #38; #92;N<br>stock"]""", Text(new MermaidDiagram(), model));
    }

    [Fact]
    public void An_influence_is_drawn_unless_a_pipe_already_shows_it() =>
        Assert.Equal(["  n3 -.-> n6"], Text(new MermaidDiagram(), Mixed).Split('\n').Where(line => line.Contains("-.->")));
}
