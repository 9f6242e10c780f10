namespace PoissonPlatform.Verification;

/// <summary>Checks that the methods of a law agree with each other.</summary>
internal sealed class DistributionCheck(Exam exam, IDistribution distribution)
{
    private const int MostGuesses = 3, Lanes = 67;
    private static readonly double[][] Guesses = [[], [2], [0.3], [3, 5], [5, 2], [10, 0.3], [0.3, 0.6], [1, 2, 5], [5, 3, 2],
        [10, 0.3, 2], [1, 2, 3, 5], [5, 3, 2, 1]];

    public static Law Bind(IDistribution distribution, double[] values) =>
        distribution.Bind(new([.. values.Select(_ => new DistributionArgument())]));

    public void Run(double[][] cases)
    {
        foreach (var values in cases.Length > 0 ? cases : Guesses.Where(Accepts).Take(MostGuesses))
        {
            var call = $"{distribution.Name}({string.Join(", ", values.Select(value => ExprText.Write(value)))})";
            foreach (var check in new Func<Law, double[], FormattableString?>[] { Inverse, Draws, Moments, Phases })
            {
                exam.Check($"{call}", () => Bind(distribution, values) is var law && law.Refuse(values) is { } cause
                    ? (FormattableString)$"it is refused: {cause}"
                    : check(law, values));
            }
        }
    }

    private static FormattableString? Inverse(Law law, double[] values)
    {
        foreach (var level in Fit.Levels)
        {
            var x = law.Quantile(values, level);
            var (before, at) = (law.Cdf(values, x - 1e-6 * Math.Max(Math.Abs(x), 1e-6)), law.Cdf(values, x));
            if (!(before >= 0 && before <= level + 1e-7 && at >= level - 1e-7 && at <= 1))
                return $"Quantile({level}) is {x:G8}, where Cdf goes from {before:G8} to {at:G8}";
        }

        return null;
    }

    // The moments are integrals of the quantile function. A logistic change of variable reaches far into both tails.
    private static FormattableString? Moments(Law law, double[] values)
    {
        const int Steps = 6000;
        const double Width = 0.01;
        var nodes = Enumerable.Range(0, Steps).Select(i => 1 / (1 + Math.Exp(-(i - Steps / 2 + 0.5) * Width)))
            .Select(level => (X: law.Quantile(values, level), Weight: level * (1 - level) * Width)).ToList();
        var mean = nodes.Sum(node => node.X * node.Weight);
        var squares = nodes.ConvertAll(node => (node.X - mean) * (node.X - mean) * node.Weight);
        var (variance, floor) = (squares.Sum(), 1e-9 * Math.Abs(mean));

        // A tail so heavy that the integral has not settled says nothing about either.
        if (squares[0] + squares[^1] > 1e-6 * variance + floor * floor) return null;
        if (!(Math.Abs(law.Mean(values) - mean) <= 0.005 * Math.Sqrt(variance) + floor))
            return $"Mean is {law.Mean(values):G6}, but its quantiles give {mean:G6}";
        if (!(Math.Abs(law.Variance(values) - variance) <= 0.01 * variance + floor * floor))
            return $"Variance is {law.Variance(values):G6}, but its quantiles give {variance:G6}";
        return null;
    }

    private static FormattableString? Phases(Law law, double[] values)
    {
        var (phases, mean) = (law.Phases(values), law.Mean(values));
        if (phases == 0 || Math.Abs(law.Variance(values) * phases - mean * mean) <= 1e-9 * mean * mean) return null;
        return $"Phases is {phases}, but so many exponential phases would have the variance {mean * mean / phases:G6}";
    }

    private FormattableString? Draws(Law law, double[] values)
    {
        var (single, together) = (exam.Start(), exam.Start());
        double[] draws = [.. Enumerable.Range(0, Exam.Draws).Select(_ => law.Draw(values, exam.On(ref single)))];
        var (low, high) = (law.Quantile(values, 0), law.Quantile(values, 1));
        if (Array.FindIndex(draws, draw => !(draw >= low && draw <= high)) is >= 0 and var at)
            return $"it drew {draws[at]}, outside {low} to {high}";
        var filled = new double[100];
        law.Fill(values, exam.On(ref together), filled);
        return Fit.Shape(draws, law, values) ?? Fit.Same(filled, draws.AsSpan(0, filled.Length), "Fill differs from Draw")
            ?? Column(law, values);
    }

    // The second round shows whether the first left each stream where a single draw does.
    private FormattableString? Column(Law law, double[] values)
    {
        var column = exam.Column(Lanes);
        StreamState[] alone = [.. Enumerable.Range(0, Lanes).Select(lane => exam.Start(lane))];
        var got = new double[Lanes];
        for (var round = 0; round < 2; round++)
        {
            law.Draws(values, exam.Sampler, column, got);
            double[] due = [.. got.Select((_, lane) => law.Draw(values, exam.On(ref alone[lane])))];
            if (Fit.Same(got, due, "Draws differs from Draw") is { } cause) return cause;
        }

        return null;
    }

    private bool Accepts(double[] values)
    {
        try
        {
            return Bind(distribution, values).Refuse(values) is null;
        }
        catch (Exception fault)
        {
            if (fault is not ModelException) exam.Check($"A call with {values.Length} arguments", () => throw fault);
            return false;
        }
    }
}
