namespace PoissonPlatform.Conformance.Sbml;

/// <summary>
/// Published networks. They come with no results, so each must run by ode and by ssa, to amounts that are finite and not
/// negative, and its conversion to .pos must give the same digits.
/// </summary>
internal sealed class RealModels() : Suite("real-models", "real-models")
{
    private const double IntegrationError = 1e-6;

    public override IEnumerable<Case> Cases(string path) => Directory.GetFiles(path, "*.xml", SearchOption.AllDirectories)
        .Order(StringComparer.Ordinal).Select(file => new Case(Path.GetFileNameWithoutExtension(file), () => Run(file)));

    public override string Remark(IReadOnlyList<Outcome> outcomes) => "By ode to time 10, and by ssa to time 1";

    private static Outcome Run(string file)
    {
        var model = Product.Read("sbml", file);
        var converted = Product.Converted(model, "pos");
        foreach (var (method, until) in new[] { (Method.Ode, 10), (Method.Ssa, 1) })
        {
            var settings = new RunSettings { Method = method, Until = until, Replications = 1 };
            var (outputs, again) = (Product.Run(model, settings).Outputs, Product.Run(converted, settings));
            if (outputs.FirstOrDefault(output => !double.IsFinite(output.Mean) || output.Min < -IntegrationError) is { } bad)
                return Outcome.Wrong($"By {method}, {bad.Name} ends at {bad.Min}.");
            if (outputs.FirstOrDefault(output => again[output.Name].Mean != output.Mean) is { } other)
                return Outcome.Wrong($"By {method}, {other.Name} differs after conversion.");
        }

        return Outcome.Passed;
    }
}
