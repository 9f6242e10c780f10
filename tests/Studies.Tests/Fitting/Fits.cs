using System.Text;
using PoissonPlatform.Plugins.Importers;
using PoissonPlatform.Studies.Experiments;
using PoissonPlatform.Studies.Fitting;

namespace PoissonPlatform.Studies.Tests.Fitting;

/// <summary>Fits model text to CSV text.</summary>
internal static class Fits
{
    public const string Arrivals = "param rate = 2\nstock X = 0\nflow arrival: -> X @ rate by ssa\ntime 0 to 1";

    public static FitResult Of(
        string model, string csv, string unknowns, FitOptions? options = null, RunSettings? settings = null) =>
        new FitStudy().Of(model, settings, (options ?? new() { Bootstrap = 0 }) with
        {
            Data = File(csv),
            Estimate = [.. unknowns.Split(' ').Select(Factor.Parse)],
        });

    public static ModelFile File(string csv) => new("data.csv", Encoding.UTF8.GetBytes(csv));

    public static string Csv(string heading, IEnumerable<(double Time, double Value)> rows) =>
        $"t,{heading}\n" + string.Join('\n', rows.Select(row => FormattableString.Invariant($"{row.Time},{row.Value}")));

    /// <summary>The observer of a stochastic model with no unknowns.</summary>
    public static Observer Observer(string text, string csv, FitOptions options, RunSettings settings)
    {
        var model = PosImporter.Parse(text);
        var evidence = new Evidence(model, settings, options with { Data = File(csv) }, Estimator.Particles);
        return new(model, settings with { Seed = 1 }, [], evidence, Desk.Context, []);
    }
}
