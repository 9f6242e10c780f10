using PoissonPlatform.Plugins.Importers.Infix;
using PoissonPlatform.Plugins.Importers.StockAndFlow;

namespace PoissonPlatform.Plugins.Importers.InsightMaker;

/// <summary>The functions of Insight Maker, and StochSD's additions and changes.</summary>
internal sealed class InsightBuiltins : Builtins
{
    // Times this close, in steps, are the same time.
    private const double Slack = 1e-9;

    private readonly Sketch sketch;
    private readonly Expr time = new Now(), dt = new TimeStep();

    public InsightBuiltins(Sketch sketch, Units units, bool isStochSd)
    {
        this.sketch = sketch;
        AddArithmetic();
        AddTimes(units);
        AddDraws();
        Add("smooth", 2, 3, x => Memory(Function.Smooth, x[0], x[1], 1, x[2..]));
        Add("smoothn", 3, 4, x => Memory(Function.Smooth, x[0], x[1], x[2], x[3..]));
        Add("pastmax", 1, 1, x => Apply(Function.Peak, x[0]));
        Add("pastmin", 1, 1, x => -Apply(Function.Peak, -x[0]));
        Add("step staircase", 1, 2, x => Apply(Function.Step, Or(x, 1, 1), x[0]));
        Add("ramp", 2, 3, x => Or(x, 2, 1) * If(time >= x[1], 1, If(time > x[0], (time - x[0]) / (x[1] - x[0]), 0)));
        Add("poflow", Function.PoissonFlow);
        Add("pulsefcn", 1, 3, Volume);
        Add("pulse", 1, isStochSd ? 3 : 4, isStochSd ? Volume : Plateau);
        Add("randexp", 0, 1, x => new Draw("exponential", isStochSd ? Or(x, 0, 1) : 1 / Or(x, 0, 1)));
    }

    private static Call Volume(Expr[] x) => Apply(Function.Pulse, Or(x, 1, 1), x[0], Or(x, 2, 0));

    // A height from the start to the start plus the width, both included. With no width it lasts for the step that begins then.
    private Call Plateau(Expr[] x)
    {
        var (width, repeat) = (Or(x, 2, 0), Or(x, 3, 0));
        var since = (sketch.Integrator == Integrator.Euler ? Sketch.Held(time) : time) - x[0] + Slack * dt;
        var phase = repeat is Number { Value: <= 0 } ? since : If(repeat > 0, Apply(Function.Mod, since, repeat), since);
        return If(since >= 0 & phase <= width + 2 * Slack * dt, Or(x, 1, 1), 0);
    }

    private void AddArithmetic()
    {
        Add("e", 0, 0, _ => Math.E);
        Add("phi", 0, 0, _ => (1 + Math.Sqrt(5)) / 2);
        Add("true", 0, 0, _ => 1);
        Add("false", 0, 0, _ => 0);
        Add("infinity", 0, 0, _ => double.PositiveInfinity);
        Add("log", Function.Log10);
        Add("ceiling", Function.Ceil);
        Add("round", 1, 1, x => Apply(Function.Floor, x[0] + 0.5));
        Add("mod", 2, 2, x => Remainder(x[0], x[1]));
        Add("sign", 1, 1, x => (x[0] > 0) - (x[0] < 0));
        Add("logit", 1, 1, x => Apply(Function.Ln, x[0]) - Apply(Function.Ln, 1 - x[0]));
        Add("expit", 1, 1, x => 1 / (1 + Apply(Function.Exp, -x[0])));
        Add("unitless", 1, 1, x => x[0]);
    }

    private void AddTimes(Units units)
    {
        Add("time t", 0, 0, _ => time);
        Add("timestep dt", 0, 0, _ => dt);
        Add("timestart ts", 0, 0, _ => sketch.Start);
        Add("timeend te", 0, 0, _ => sketch.End);
        Add("timelength tl", 0, 0, _ => sketch.End - sketch.Start);
        if (units.InModelTime("years") is not { } year) return;
        Add("seasonal", 0, 1, x => Apply(Function.Cos, (time - Or(x, 0, 0)) / year * (2 * Math.PI)));
        foreach (var unit in "seconds minutes hours days weeks months years".Split(' '))
            Add(unit, 0, 1, x => units.InModelTime(unit) is { } length and not 1 ? Or(x, 0, time) / length : Or(x, 0, time));
    }

    private void AddDraws()
    {
        Add("rand", 0, 2, x => new Draw("uniform", Or(x, 0, 0), Or(x, 1, 1)));
        Add("randnormal", 0, 2, x => new Draw("normal", Or(x, 0, 0), Or(x, 1, 1)));
        Add("randboolean randbernoulli", 0, 1, x => new Draw("bernoulli", Or(x, 0, 0.5)));
        Add("randlognormal", 2, 2, x => new Draw("lognormal", x[0], x[1]));
        Add("randbinomial", 2, 2, x => new Draw("binomial", x[0], x[1]));
        Add("randpoisson", 1, 1, x => new Draw("poisson", x[0]));
        Add("randgamma", 2, 2, x => new Draw("gamma", x[0], x[0] * x[1]));
        Add("randtriangular", 3, 3, x => new Draw("triangular", x[0], x[2], x[1]));
        Add("setrandseed", 1, 1, _ =>
        {
            sketch.Warnings.Add("The file's SetRandSeed is not used. Give the run a seed with --seed.");
            return 0;
        });
    }
}
