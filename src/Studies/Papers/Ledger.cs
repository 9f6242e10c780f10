using System.Globalization;
using PoissonPlatform.Kernel.Phrasing;
using PoissonPlatform.Studies.Exact;
using PoissonPlatform.Studies.Inference;

namespace PoissonPlatform.Studies.Papers;

/// <summary>Our value of something, and how it was got.</summary>
internal readonly record struct Reading(Estimate Estimate, string Method)
{
    public static Reading Of(double value, string method) => new(new(value, 0, 1, 0), method);

    /// <summary>A smooth function of the mean, with its spread by the delta method.</summary>
    public Reading Through(Func<double, double> function)
    {
        var (mean, nudge) = (Estimate.Mean, 1e-6 * Math.Abs(Estimate.Mean));
        var slope = (function(mean + nudge) - function(mean - nudge)) / (2 * nudge);
        return this with { Estimate = Estimate with { Mean = function(mean), Sd = Math.Abs(slope) * Estimate.Sd } };
    }
}

/// <summary>Reruns the papers' models, and holds each printed value against ours and the exact one.</summary>
internal sealed class Ledger(RunSettings settings, StudyContext context)
{
    private const int PapersReplications = 10_000;
    private readonly StudyContext quiet = context with { Progress = null };
    private readonly List<Finding> findings = [];
    private ulong runs;

    public IReadOnlyList<Finding> Findings => findings;

    public string Paper { get; set; } = "";

    /// <summary>The master equation of the usual epidemic, which several papers need.</summary>
    public ExactResult Epidemic => field ??= Solve(PaperModels.Epidemic());

    /// <summary>
    /// Runs a share of the replications that were asked for, with a seed of its own, and reads outputs by name.
    /// </summary>
    public Func<string, Reading> Run(Model model, Method method, double? dt = null, double share = 1, double? until = null)
    {
        var own = settings with { Method = method, Dt = dt, Until = until, Seed = settings.Seed + runs++ };
        if (method == Method.Ode && dt is not null) own = own with { Integrator = Integrator.Euler };
        var count = quiet.Prepare(model, own).IsRandom
            ? Math.Max((long)((settings.Replications ?? PapersReplications) * share), 10)
            : 1;
        var result = quiet.Run(new Trial(model, own with { Replications = count })).Result;
        var how = dt is null ? result.Method : $"{(method == Method.Ode ? "euler" : result.Method)} {Say.Number(dt.Value)}";
        return name => new(Estimate.Of(result[name]), how);
    }

    public ExactResult Solve(Model model) => new ExactStudy().Run(model, new(), new() { Matrix = 0 }, quiet);

    /// <param name="quantity">Where it stands in the paper, and what it is.</param>
    /// <param name="printed">The value as printed, such as "54.6 (52.2-57.0)", or "" if the paper only plots it.</param>
    /// <param name="ours">Our value.</param>
    /// <param name="exact">The exact value, if it is known.</param>
    /// <param name="replications">How many replications lie behind a printed value that has no interval, if it is a
    /// sample's.</param>
    public void Add(string quantity, string printed, Reading ours, double? exact, int replications = 0)
    {
        var (estimate, parts) = (ours.Estimate, printed.Split([' ', '(', '–', ')'], StringSplitOptions.RemoveEmptyEntries));
        double[] numbers = [.. parts.Select(part => double.Parse(part, CultureInfo.InvariantCulture))];
        var ourError = exact is null ? estimate.Sd * estimate.Sd / estimate.Count : 0;
        var sampling = 3 * Math.Sqrt(ourError + (replications > 0 ? estimate.Sd * estimate.Sd / replications : 0));

        // A sample that never varied still leaves room for rare values, by the rule of three.
        if (exact is null && estimate is { Sd: 0, Count: > 1 })
            sampling = 3 * Math.Max(Math.Abs(estimate.Mean), 1) / estimate.Count;
        bool IsNear(double value) => numbers is [_, var low, var high]
            ? value >= low - sampling && value <= high + sampling
            : value == numbers[0] || Math.Abs(value - numbers[0]) <= sampling + LastDigit(parts[0]);

        findings.Add(new(Paper, quantity, printed, estimate.Mean, ours.Method, exact)
        {
            Published = numbers.Length == 0 ? null : numbers[0],
            Ci95 = estimate.Count > 1 ? estimate.Ci95 : null,
            Verdict = numbers.Length == 0 ? null
                : IsNear(exact ?? estimate.Mean) ? Agreement.Agrees
                : estimate.Count == 1 && IsNear(NearestBetween(numbers[0], estimate.Mean, exact))
                ? Agreement.StepError
                : Agreement.Off,
        });
    }

    // Between the exact value and ours lies whatever a shorter step would give.
    private static double NearestBetween(double value, double ours, double? exact) =>
        Math.Clamp(value, Math.Min(ours, exact ?? ours), Math.Max(ours, exact ?? ours));

    // A whole unit of the last digit is allowed, because a value may have been cut short, or rounded twice.
    private static double LastDigit(string number)
    {
        var parts = number.Split('e');
        var decimals = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
        return Math.Pow(
            10, (parts is [_, var power] ? int.Parse(power, CultureInfo.InvariantCulture) : 0) - decimals) * (1 - 1e-9);
    }
}
