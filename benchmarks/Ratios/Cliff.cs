namespace PoissonPlatform.Benchmarks.Ratios;

/// <summary>The time of a plain SIR model with one more ordinary line, over its time without, sliced and by SSA.</summary>
/// <param name="Key">What selects it, after <c>cliff_</c>.</param>
/// <param name="Title">The line, in words.</param>
internal sealed record Cliff(string Key, string Title) : IBenchmark
{
    private const string PlainRate = "beta * S * I / N";

    // A line that takes this many times as long is far past its bound, and is timed only once.
    private const double Hopeless = 5;
    private const int ShareOfProbe = 32;

    private static readonly Cliff Plain = new("none", "");

    public static ImmutableArray<Cliff> All { get; } =
    [
        new("table", "A table over time in a rate")
        {
            Rate = $"season(t) * {PlainRate}",
            Line = "table season = (0, 1), (60, 0.9), (120, 1.1), (200, 1)",
        },
        new("if", "`if(t > 30, 0.9, 1)` in a rate") { Rate = $"if(t > 30, 0.9, 1) * {PlainRate}" },
        new("sin", "`sin(t / 10)` in a rate") { Rate = $"(1 + 0.1 * sin(t / 10)) * {PlainRate}" },
        Statement("peak", "output worst = peak(I)"),
        Statement("at", "at 30.05: set beta = 0.28"),
        Statement("when", "when R > 500: set beta = 0.28"),
        Statement("ssa", "flow imported: -> I @ 0.05 by ssa"),
        Statement("binomial", "output seen = binomial(R, 0.5)"),
        new("level", "A level fed by `I` that decays")
        {
            Line = "level virus = 0\nflow shedding: -> virus @ I\nflow decay: virus -> @ 0.5 * virus",
            Bound = 3,
        },
        new("steps", "A table with 200 steps in a rate")
        {
            Rate = $"daily(t) * {PlainRate}",
            Line = $"table daily = {string.Join(", ", Enumerable.Range(0, 200).Select(DailyPoint))} steps",
        },
        new("exp", "`exp(-t / 100)` in a rate") { Rate = $"exp(-t / 100) * {PlainRate}" },
        new("power", "`(I / N)^0.9` in a rate") { Rate = "beta * S * (I / N)^0.9" },
        Statement("every", "every 7: move binomial(S, 0.01) from S to R"),
        Statement("when_t", "when t > 30: set beta = 0.28"),
        Statement("stop", "stop when I == 0"),
        Statement("average", "output usual = time_average(I)"),
        new("smooth", "`smooth(I, 7)` in a rate") { Rate = $"{PlainRate} / (1 + smooth(I, 7) / N)" },
        new("step", "`step(0.1, 30)` in a rate") { Rate = $"(1 - step(0.1, 30)) * {PlainRate}" },
        new("noise", "A noise that is redrawn every 1, in a rate")
        {
            Rate = $"weather * {PlainRate}",
            Line = "noise weather = uniform(0.8, 1.2) every 1",
        },
    ];

    public string Name => $"cliff_{Key}";

    public FigureTable Table => FigureTable.Cliffs;

    private string Rate { get; init; } = PlainRate;

    private string Line { get; init; } = "";

    private double Bound { get; init; } = 2;

    public IEnumerable<Row> Run(Bench bench)
    {
        var (sliced, ssa) = (Ratio(bench, bySsa: false), Ratio(bench, bySsa: true));
        yield return new(Title, Digits(sliced), Digits(ssa), Verdict(Bound, Math.Max(sliced, ssa) <= Bound));
    }

    private static Cliff Statement(string key, string line) => new(key, $"`{line}`") { Line = line };

    private static string DailyPoint(int day) => FormattableString.Invariant($"({day}, {1 + 0.1 * Math.Sin(day):0.000})");

    private static double Median(List<Timing> timings) =>
        timings.Select(timing => timing.Each).Order().ElementAt(timings.Count / 2);

    private double Ratio(Bench bench, bool bySsa)
    {
        var (rounds, seconds) = bench.IsQuick ? (1, 0.5) : (3, 0.75);
        var n = bench.Once($"cliffs count {bySsa}",
            () => bench.Calibrate(count => Plain.Time(bench, bySsa, count), 1024, share: seconds / bench.Seconds));

        // The lines share the plain model's runs. Each adds one, and is compared with the latest few.
        var plain = bench.Once($"cliffs times {bySsa}", () => new List<Timing>());
        do plain.Add(Plain.Time(bench, bySsa, n));
        while (plain.Count < rounds);
        var without = Median(plain[^rounds..]);

        // A short run shows whether the whole number would take minutes.
        var probe = Time(bench, bySsa, n / ShareOfProbe);
        if (probe.Seconds > 2 * without * n) return probe.Each / without;
        List<Timing> with = [Time(bench, bySsa, n)];
        while (with.Count < rounds && with[0].Each < Hopeless * without) with.Add(Time(bench, bySsa, n));
        return Median(with) / without;
    }

    private Timing Time(Bench bench, bool bySsa, long replications)
    {
        var file = Path.Combine(Bench.Scratch, $"{Name}_{(bySsa ? "ssa" : "sliced")}.pos");
        File.WriteAllText(file, $"""
            param beta = 0.3
            param N = {(bySsa ? 2000 : 100_000)}
            stock S = N - 10
            stock I = 10
            stock R = 0
            flow infection: S -> I @ {Rate}
            flow recovery: I -> R @ 0.1 * I
            {(bySsa ? "time 0 to 200\nmethod ssa" : "time 0 to 200 step 0.1")}
            {Line}

            """);
        return bench.Poisson.Run(file, replications);
    }
}
