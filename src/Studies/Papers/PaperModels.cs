using static PoissonPlatform.Notation;

namespace PoissonPlatform.Studies.Papers;

/// <summary>The papers' models, with the outputs that their tables need.</summary>
internal static class PaperModels
{
    public const double Risk = 0.0003, Stay = 4;

    public static Model Epidemic(int phases = 1, Expr? infectious = null, double risk = Risk, bool totalIsFixed = false)
    {
        var m = new ModelBuilder("sir");
        var start = m.Param("I0", infectious ?? 1);
        var susceptible = m.Param("S0", totalIsFixed ? 1000 - start : 1000);
        var s = m.Stock("S", susceptible);
        var chain = Dim(1, phases).Select(k => m.Stock($"I{k}", k == 1 ? start : 0)).Append(m.Stock("R")).ToArray();
        var i = m.Let("I", Sum(chain[..^1]));
        m.Flow("infection", s >> chain[0], risk * s * i);
        for (var k = 0; k < phases; k++) m.Flow($"passage {k + 1}", chain[k] >> chain[k + 1], phases * chain[k] / Stay);
        m.StopWhen(i <= 0);
        var size = m.Output("size", susceptible - s);
        m.Output("end", T);
        foreach (var most in (int[])[0, 1, 9]) m.Output($"at most {most}", size <= most);
        return m.Build();
    }

    public static Model Battle(int scale)
    {
        var m = new ModelBuilder("lanchester");
        var (x, y) = (m.Stock("x", 5 * scale), m.Stock("y", 3 * scale));
        m.Flow("x loses", x >> Outside, 0.1 * y);
        m.Flow("y loses", y >> Outside, 0.1 * x);
        m.StopWhen(x <= 0 | y <= 0);
        m.Output("x wins", y <= 0);
        m.Output("unhurt", x.Is(5 * scale));
        m.Output("end", T);
        return m.Build();
    }

    /// <summary>
    /// A tally counts events in proportion to what it averages: that has the integral's mean, and runs in lanes.
    /// </summary>
    public static Model PreyAndPredators(int scale, double? prey = null, double? predators = null)
    {
        var m = new ModelBuilder("lotka_volterra");
        var (x, y) = (m.Stock("prey", prey ?? 60 * scale), m.Stock("predators", predators ?? 28 * scale));
        m.Flow("prey birth", Outside >> x, 0.2 * scale * x);
        m.Flow("predation", x >> Outside, 0.005 * x * y);
        m.Flow("competition", x >> Outside, 0.001 * x * x);
        m.Flow("predator birth", Outside >> y, 0.005 * x * y);
        m.Flow("predator death", y >> Outside, 0.3 * scale * y);
        m.Time(0, 1000);
        if (prey is not null) return m.Build();

        var (dx, dy) = (x - 60 * scale, y - 28 * scale);
        foreach (var (name, value) in (IEnumerable<(string, Expr)>)[("prey", x), ("predators", y),
            ("distance", Sqrt(dx * dx + dy * dy))])
        {
            var tally = m.Stock($"tally of {name}");
            m.Flow($"tallying {name}", Outside >> tally, value / 4);
            m.Output($"mean {name}", 4 * tally / T);
        }

        m.StopWhen(x.Is(0) | y.Is(0));
        m.Output("extinct", x.Is(0) | y.Is(0));
        m.Output("end", T);
        return m.Build();
    }

    public static Model Screening(double sensitivity)
    {
        var m = new ModelBuilder("screening");
        var hidden = m.Stock("preclinical", 180 * (1 - sensitivity));
        m.Flow("onset", Outside >> hidden, 15);
        m.Flow("surfacing", hidden >> m.Stock("cases"), hidden / 12);
        m.Time(0, 5);
        return m.Build();
    }

    public static Model Queue()
    {
        var m = new ModelBuilder("mm1");
        var desk = m.Queue("Desk", servers: 1, service: Exponential(9));
        m.Flow("arrival", Outside >> desk, 0.1);
        m.Output("waiting", TimeAverage(desk.Waiting));
        m.Output("wait", desk.MeanWait);
        return m.Build();
    }

    public static Model Lamps(int left)
    {
        var m = new ModelBuilder("lamps");
        var lamps = m.Stock("lamps", 10);
        m.Flow("failure", lamps >> Outside, 0.1 * lamps);
        m.StopWhen(lamps <= left);
        m.Output("end", T);
        return m.Build();
    }

    public static Model Growth(Expr tau, double? hold = null)
    {
        var m = new ModelBuilder("growth");
        var x = m.Stock("x", 1);
        m.Flow("birth", Outside >> x, x / (hold is { } every and < 10 ? m.Noise("tau", tau, every) : m.Param("tau", tau)));
        m.Time(0, 10);
        return m.Build();
    }

    public static Model Squared()
    {
        var m = new ModelBuilder("square");
        var x = m.Stock("x", 2 + 4 * Bernoulli(0.5));
        m.Time(0, 1);
        m.Output("y", x * x);
        return m.Build();
    }

    /// <summary>Entities that pass through compartments in a row, and so can be arranged in every way.</summary>
    public static Model Row(int entities, int compartments)
    {
        var m = new ModelBuilder("row");
        var stocks = Dim(1, compartments).Select(k => m.Stock($"c{k}", k == 1 ? entities : 0)).ToArray();
        for (var k = 1; k < compartments; k++) m.Flow($"f{k}", stocks[k - 1] >> stocks[k], stocks[k - 1]);
        return m.Build();
    }
}
