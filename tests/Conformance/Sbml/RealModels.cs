namespace PoissonPlatform.Conformance.Sbml;

/// <summary>
/// Published networks. They come with no results, so each must run by ode and by ssa, to amounts that are finite and not
/// negative, and its conversion to .pos must give the same digits.
/// </summary>
internal sealed class RealModels() : Suite("real-models", "real-models")
{
    private const double Until = 10;
    private const double IntegrationError = 1e-6;

    public override IEnumerable<Case> Cases(string path) => Directory.GetFiles(path, "*.xml", SearchOption.AllDirectories)
        .Order(StringComparer.Ordinal).Select(file => new Case(Path.GetFileNameWithoutExtension(file), () => Run(file)));

    public override string Remark(IReadOnlyList<Outcome> outcomes) => $"By ode and ssa to time {Until}";

    private static Outcome Run(string file)
    {
        var model = Product.Read("sbml", file);
        var converted = Product.Converted(model, "pos");
        foreach (var method in (Method[])[Method.Ode, Method.Ssa])
        {
            var settings = new RunSettings { Method = method, Until = Until, Replications = method == Method.Ode ? 1 : 4 };
            var (outputs, again) = (Product.Run(model, settings).Outputs, Product.Run(converted, settings));
            if (outputs.FirstOrDefault(output => !double.IsFinite(output.Mean) || output.Min < -IntegrationError) is { } bad)
                return Outcome.Wrong($"By {method}, {bad.Name} ends at {bad.Min}.");
            if (outputs.FirstOrDefault(output => again[output.Name].Mean != output.Mean) is { } other)
                return Outcome.Wrong($"By {method}, {other.Name} differs after conversion.");
        }

        return Outcome.Passed;
    }
}
