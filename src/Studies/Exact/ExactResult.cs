using System.Text.Json.Serialization;
using PoissonPlatform.Charts;
using PoissonPlatform.Kernel.Phrasing;

namespace PoissonPlatform.Studies.Exact;

/// <summary>The exact distribution of one output.</summary>
/// <param name="Name">The output's name.</param>
/// <param name="Mean">Its mean.</param>
/// <param name="Sd">Its standard deviation.</param>
/// <param name="Distribution">The probability of each value. It is empty for an output that reads a random stopping time.</param>
public sealed record ExactOutput(
    string Name, double Mean, double Sd, [property: JsonPropertyOrder(1)] ImmutableSortedDictionary<double, double> Distribution)
        : INamed
{
    /// <summary>The probability of a value at or below <paramref name="x"/>.</summary>
    public double Cdf(double x) => Distribution.Where(pair => pair.Key <= x).Sum(pair => pair.Value);

    /// <summary>The least value whose <see cref="Cdf"/> reaches a level, or NaN if the distribution is not known.</summary>
    public double Quantile(double level)
    {
        double below = 0;
        foreach (var (value, probability) in Distribution)
        {
            if ((below += probability) >= level - 1e-12) return value;
        }

        return double.NaN;
    }
}

/// <summary>Whether and when the model stops, or with no end time, comes to where nothing more can happen.</summary>
/// <param name="Probability">The probability that it does.</param>
/// <param name="MeanTime">The mean time from the start, given that it does.</param>
/// <param name="SdTime">The standard deviation of that time.</param>
public sealed record Absorption(double Probability, double MeanTime, double SdTime)
{
    internal static Absorption? Of(StateSpace space, Endings endings, bool isEndless)
    {
        var states = endings.Mass.States.ToArray().Where(state => isEndless || space.IsStopped(state)).ToList();
        if (states.Count == 0) return null;
        var mass = states.Sum(state => endings.Mass[state]);
        var (mean, square) = (states.Sum(state => endings.Time[state]) / mass, states.Sum(state => endings.Square[state]) / mass);
        return new(Math.Min(mass, 1), mean, Math.Sqrt(Math.Max(square - mean * mean, 0)));
    }
}

/// <summary>Exact moments along a grid of times, shaped like the series of a run.</summary>
/// <param name="Time">The grid.</param>
/// <param name="Mean">The mean of each recorded name.</param>
/// <param name="Sd">Its standard deviation.</param>
public sealed record ExactSeries(
    ImmutableArray<double> Time,
    IReadOnlyDictionary<string, ImmutableArray<double>> Mean,
    IReadOnlyDictionary<string, ImmutableArray<double>> Sd)
{
    internal static ExactSeries Of(
        ImmutableArray<double> grid, ImmutableArray<string> names, (double Mean, double Sd)[][] rows) => new(
        grid,
        names.Index().ToDictionary(name => name.Item, name => rows.Select(row => row[name.Index].Mean).ToImmutableArray()),
        names.Index().ToDictionary(name => name.Item, name => rows.Select(row => row[name.Index].Sd).ToImmutableArray()));
}

/// <summary>The solution of a master equation.</summary>
/// <param name="For">What it was solved for.</param>
/// <param name="Outputs">The distribution of each output.</param>
/// <param name="Markov">The chain.</param>
public sealed record ExactResult(ExactHorizon For, ImmutableArray<ExactOutput> Outputs, MarkovView Markov) : StudyResult
{
    private const int Digits = 7, MostPanels = 4, MostBars = 120;

    /// <summary>The end time, if it was solved for one.</summary>
    public double? Until { get; init; }

    /// <summary>The numerical method.</summary>
    public string Solver { get; init; } = "";

    /// <summary>No probability is off by more than this, apart from rounding.</summary>
    public double ErrorBound { get; init; }

    /// <summary>Whether that is only the share of long-run jumps that would leave the states that were kept.</summary>
    public bool ErrorIsEstimate { get; init; }

    /// <summary>Whether and when the model is absorbed, if it can be.</summary>
    public Absorption? Absorption { get; init; }

    /// <summary>The series, if a grid was asked for.</summary>
    public ExactSeries? Series { get; init; }

    private string When => For switch
    {
        ExactHorizon.Time when Absorption is null => $"At time {Say.Number(Until!.Value, 10)}",
        ExactHorizon.Time => $"When it stops, or else at time {Say.Number(Until!.Value, 10)}",
        ExactHorizon.Absorption => "At absorption",
        _ => "In the long run",
    };

    private protected override IEnumerable<string> Answer()
    {
        if (Outputs is [var first, ..])
            yield return $"{When}, {first.Name} has the mean {Figure(first.Mean)} and the standard deviation {Figure(first.Sd)}.";
        if (Absorption is { } end)
        {
            yield return $"The model is absorbed with probability {Figure(end.Probability)}, after a time with the mean "
                + $"{Figure(end.MeanTime)} and the standard deviation {Figure(end.SdTime)}.";
        }

        var size = $"{Say.Count(Markov.States, "state")} and {Say.Count(Markov.Transitions, "transition")}";
        var all = Markov.Situations is { } count && count > Markov.States && count < 1e15
            ? $" Its closed population could be arranged in {Say.Count((long)count)} ways." : "";
        yield return Markov.Complete
            ? $"The Markov chain has {size}.{all}"
            : $"The Markov chain was cut to its likely part, of {size}.{all}";
        yield return ErrorIsEstimate
            ? $"Solved by {Solver}. A share {Say.Number(ErrorBound, 2)} of all jumps would leave "
                + "that part, which estimates the error."
            : ErrorBound < 1e-15 ? $"Solved by {Solver}, with no error but rounding."
            : $"Solved by {Solver}. No probability is off by more than {Say.Number(ErrorBound, 2)}.";
    }

    private protected override IEnumerable<ReportTable> Tables()
    {
        static (string, Func<ExactOutput, string>) Known(string heading, Func<ExactOutput, double> value) =>
            (heading, output => output.Distribution.IsEmpty ? "-" : Figure(value(output)));
        yield return ReportTable.Of(
            "", Outputs, ("output", output => output.Name), ("mean", output => Figure(output.Mean)),
            ("sd", output => Figure(output.Sd)),
            Known("5%", output => output.Quantile(0.05)), Known("median", output => output.Quantile(0.5)),
            Known("95%", output => output.Quantile(0.95)), Known("P(0)", output => output.Distribution.GetValueOrDefault(0)));
        if (Series is { } series)
        {
            yield return new("Means along time",
            [
                new("t", [.. series.Time.Select(Figure)]),
                .. series.Mean.Select(track => new ReportColumn(track.Key, [.. track.Value.Select(Figure)])),
            ]);
        }

        if (Markov.Matrix is { } matrix) yield return matrix.Table();
    }

    private protected override Chart Plot() => new($"{Model}: exact distributions",
    [
        .. Outputs.Where(output => output.Distribution.Keys.Count(double.IsFinite) > 1).Take(MostPanels).Select(Bars),
        .. (Series?.Mean.Keys ?? []).Take(MostPanels).Select(Path),
    ])
    { Caption = $"{When}." };

    private static string Figure(double value) => Say.Number(value, Digits);

    // A tall spike would flatten the rest, so then the probabilities are drawn by their logarithms.
    private static Panel Bars(ExactOutput output)
    {
        var (low, high) = (output.Quantile(1e-5), output.Quantile(1 - 1e-5));
        var all = output.Distribution.Where(pair => double.IsFinite(pair.Key)).ToList();
        var shown = all.Where(pair => pair.Key >= low && pair.Key <= high).ToList() is [_, _, ..] likely ? likely : all;
        var width = shown.Zip(shown.Skip(1), (a, b) => b.Key - a.Key).Min();
        var isSpiked = shown.Count > MostBars && shown.Max(pair => pair.Value) > 30.0 / shown.Count;
        Mark mark = shown.Count > MostBars
            ? new Line([.. shown.Select(pair => pair.Key)], [.. shown.Select(pair => pair.Value)])
            : new Bars([.. shown.Select(pair =>
            new Bar(new(pair.Key - 0.45 * width, pair.Key + 0.45 * width), new(0, pair.Value)))]);
        return new(
            output.Name, new(output.Name) { Whole = shown.TrueForAll(pair => double.IsInteger(pair.Key)) },
            new("probability") { Logarithmic = isSpiked },
            [mark, new ReferenceLine(output.Mean, Vertical: true) { Label = "mean", Colour = 1 }]);
    }

    private Panel Path(string name)
    {
        var (time, mean, sd) = (Series!.Time, Series.Mean[name], Series.Sd[name]);
        return new($"{name} along time", new("t"), new(name),
        [
            new Ribbon(time, [.. mean.Zip(sd, (m, s) => m - s)], [.. mean.Zip(sd, (m, s) => m + s)]) { Label = "± 1 sd" },
            new Line(time, mean) { Label = "mean" },
        ]);
    }
}
