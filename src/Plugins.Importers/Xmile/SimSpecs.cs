using PoissonPlatform.Plugins.Importers.StockAndFlow;
using PoissonPlatform.Plugins.Importers.Xml;

namespace PoissonPlatform.Plugins.Importers.Xmile;

/// <summary>Reads a file's times and integration method.</summary>
internal static class SimSpecs
{
    public static Sketch Read(Tag specs)
    {
        double? Number(string name) => specs.Child(name) is { } tag ? Tag.ParseNumber(tag.Text, tag.Place) : null;
        var (start, step) = (Number("start") ?? 0, Number("dt") ?? 1);
        var stop = Number("stop") ?? throw specs.Mistake("<sim_specs> needs a <stop> time.");
        if (specs.Child("dt")?.Flag("reciprocal") == true) step = 1 / step;
        if (!(double.IsFinite(start) && stop >= start && step > 0 && double.IsFinite(step)))
            throw specs.Mistake("<sim_specs> needs a finite start, a stop that is not before it, and a finite dt above 0.");

        // The file may list methods to fall back on. The specification lets RK4 stand in for RK2.
        var methods = (specs["method"] ?? "euler").ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        var integrator = methods.Select(Integrator? (method) => method switch
        {
            "euler" or "" => Integrator.Euler,
            "rk4" or "rk2" => Integrator.Rk4,
            "rk45" or "rk2_auto" or "rk4_auto" => Integrator.Adaptive,
            "gear" => Integrator.Stiff,
            _ => null,
        }).FirstOrDefault(found => found is not null)
            ?? throw specs.Mistake(
                $"The integration method '{specs["method"]}' is not supported. Euler, RK2, RK4, RK45 and Gear are.");

        var sketch = new Sketch(start, stop, step, integrator);
        if (methods[0] == "rk2") sketch.Warnings.Add("The file asks for RK2, and is run with RK4.");
        return sketch;
    }
}
