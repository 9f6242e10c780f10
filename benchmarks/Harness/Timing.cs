using System.Globalization;

namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>The seconds that some replications took, with one output's mean and standard deviation where known.</summary>
internal readonly record struct Timing(double Seconds, long Replications = 1, double Mean = double.NaN, double Sd = double.NaN)
{
    public double Each => Seconds / Replications;

    /// <summary>Reads what a baseline or a peer prints: its seconds and its mean.</summary>
    public static Timing Parse(string printed, long replications)
    {
        var numbers = printed.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray();
        return new(numbers[0], replications, numbers[1]);
    }
}

/// <summary>Two sides that ran in turn. A ratio is the first's time for a replication over the second's, in one round.</summary>
internal sealed class Comparison(IReadOnlyList<(Timing First, Timing Second)> rounds)
{
    private readonly double[] ratios = [.. rounds.Select(round => round.First.Each / round.Second.Each).Order()];

    /// <summary>The median.</summary>
    public double Ratio => ratios[ratios.Length / 2];

    public string Range => $"{Digits(ratios[0], 2)} to {Digits(ratios[^1], 2)}";

    public Timing First => Median(rounds.Select(round => round.First));

    public Timing Second => Median(rounds.Select(round => round.Second));

    public string Times => $"{Time(First.Seconds)} and {Time(Second.Seconds)}";

    private Timing Median(IEnumerable<Timing> side) => side.OrderBy(timing => timing.Seconds).ElementAt(rounds.Count / 2);
}
