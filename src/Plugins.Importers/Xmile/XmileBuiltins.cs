using PoissonPlatform.Plugins.Importers.Infix;
using PoissonPlatform.Plugins.Importers.StockAndFlow;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>The built-in functions of XMILE 1.0, and those of Stella's that files often use.</summary>
internal sealed class XmileBuiltins : Builtins
{
    private readonly Sketch sketch;

    public XmileBuiltins(Sketch sketch, bool isFromVensim)
    {
        this.sketch = sketch;
        Expr time = new Now(), dt = new TimeStep();
        Add("time", 0, 0, _ => time);
        Add("dt time_step", 0, 0, _ => dt);
        Add("starttime initial_time", 0, 0, _ => sketch.Start);
        Add("stoptime final_time", 0, 0, _ => sketch.End);
        Add("inf", 0, 0, _ => double.PositiveInfinity);
        Add("int", 1, 1, x => isFromVensim ? AsInVensim(Truncated(x[0])) : Apply(Function.Floor, x[0]));
        Add("mod", 2, 2, x => isFromVensim ? AsInVensim(Remainder(x[0], x[1])) : Apply(Function.Mod, x[0], x[1]));
        Add("round", Function.Round);
        Add("if_then_else", Function.If);
        Add("safediv", 2, 3, x => If(x[1].Is(0), Or(x, 2, 0), x[0] / x[1]));
        Add("pct", 1, 1, x => x[0] * 100);
        Add("size", 1, Any, x => x.Length);

        Add("pulse", 1, 3, x => Apply(Function.Pulse, x[0], Or(x, 1, sketch.Start), Or(x, 2, 0)));
        Add("step", Function.Step);
        Add("ramp", 1, 3, x =>
            x.Length < 3 ? Apply(Function.Ramp, x[0], Or(x, 1, sketch.Start)) : x[0] * Max(0, Min(time, x[2]) - x[1]));
        Add("sinwave", 2, 2, x => x[0] * Apply(Function.Sin, 2 * Math.PI * time / x[1]));
        Add("coswave", 2, 2, x => x[0] * Apply(Function.Cos, 2 * Math.PI * time / x[1]));
        Add("counter", 2, 2, x => x[0] + Apply(Function.Mod, time - sketch.Start, x[1] - x[0]));

        Add("init", Function.Initial);
        Add("previous", 1, 2, x => Memory(Function.Lag, Sketch.Held(x[0]), dt, null, [Or(x, 1, 0)]));
        Add("smth1", 2, 3, x => Memory(Function.Smooth, x[0], x[1], 1, x[2..]));
        Add("smth3", 2, 3, x => Memory(Function.Smooth, x[0], x[1], 3, x[2..]));
        Add("smthn", 3, 4, x => Memory(Function.Smooth, x[0], x[1], x[2], x[3..]));
        Add("trend", 2, 3, x => Trend(x[0], x[1], Or(x, 2, 0)));
        Add("forcst", 3, 4, x => x[0] * (1 + x[2] * Trend(x[0], x[1], Or(x, 3, 0))));

        AddDraw("random uniform", "uniform", 2);
        AddDraw("normal", "normal", 2);
        AddDraw("lognormal", "lognormal", 2);
        AddDraw("exprnd", "exponential", 1);
        AddDraw("poisson", "poisson", 1);
        AddDraw("binomial", "binomial", 2);
    }

    /// <summary>Whether a function of one argument runs over the elements of an array.</summary>
    public static bool Reduces(string key) => key is "sum" or "prod" or "min" or "max" or "mean" or "stddev" or "size";

    // The growth rate of the input, against its own smoothed value.
    private static Call Trend(Expr input, Expr time, Expr start)
    {
        var average = Apply(Function.Smooth, input, time, 1, input / (1 + start * time));
        return If(average.Is(0), 0, (input - average) / (average * time));
    }

    private Expr AsInVensim(Expr value)
    {
        sketch.Warnings.Add("The file was converted from Vensim, so INT and MOD round towards zero as they do there, not down.");
        return value;
    }

    private void AddDraw(string names, string distribution, int count) => Add(names, count, count + 1, x =>
    {
        if (x.Length > count)
            sketch.Warnings.Add("Seeds inside the file's random functions are not used. Give the run one with --seed.");
        return new Draw(distribution, [.. x[..count]]);
    });
}
