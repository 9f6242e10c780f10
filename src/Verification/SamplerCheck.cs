namespace PoissonPlatform.Verification;

/// <summary>Checks the exam's sampler.</summary>
internal sealed class SamplerCheck(Exam exam)
{
    private const int Lanes = 67;
    private static readonly double[] Means = [0, 0.01, 0.3, 1, 4, 9, 15, 40, 120, 1e3, 1e4, 1e6, 1e10, 1e15];

    // The normal distribution function at -3, -2, -1, -0.5 and 0.
    private static readonly (double Z, double Cdf)[] Normal = [(-3, 0.001349898), (-2, 0.022750132), (-1, 0.158655254),
        (-0.5, 0.308537539), (0, 0.5)];

    private readonly ISampler sampler = exam.Sampler;
    private readonly IGenerator generator = exam.Generator;

    public void Run()
    {
        var most = Math.Min(sampler.MaxMean, Means[^1]);
        var cases = (from mean in Means.Where(mean => mean < most).Append(most)
                     from trials in new[] { double.PositiveInfinity, mean * 3, mean * 1.1, mean }
                     select (mean, trials: Math.Ceiling(trials))).Distinct().ToArray();
        foreach (var (mean, trials) in cases)
            exam.Check($"Count with mean {mean} and {trials} trials", () => Counts(mean, trials));
        exam.Check($"Counts", () => Column(cases));
        exam.Check($"Exponential", Waits);
        exam.Check($"Multinomial", () => Split(Math.Min(20, Math.Floor(most))));
        exam.Check($"Multinomials", () => Splits(Math.Min(2000, Math.Floor(most))));
    }

    // Probabilities by the ratio of neighbours, outwards from the middle. Past that size the skew is too small to see.
    private static IEnumerable<(double X, double Cdf)> Distribution(double mean, double trials, double sd)
    {
        if (sd > 2000)
            return Normal.Concat(Enumerable.Reverse(Normal).Skip(1).Select(point => (Z: -point.Z, Cdf: 1 - point.Cdf)))
                .Select(point => (mean + point.Z * sd, point.Cdf));
        var low = Math.Max(0, Math.Floor(mean - 9 * sd - 12));
        var mass = new double[(int)(Math.Min(trials, mean + 9 * sd + 12) - low) + 1];
        var middle = (int)(mean - low);
        double Ratio(double k) => (double.IsInfinity(trials) ? mean : (trials - k) * mean / (trials - mean)) / (k + 1);
        mass[middle] = 1;
        for (var i = middle + 1; i < mass.Length; i++) mass[i] = mass[i - 1] * Ratio(low + i - 1);
        for (var i = middle - 1; i >= 0; i--) mass[i] = mass[i + 1] / Ratio(low + i);
        for (var i = 1; i < mass.Length; i++) mass[i] += mass[i - 1];
        return mass.Select((sum, i) => (low + i, sum / mass[^1])).Where((_, i) => i % Math.Max(1, (int)(sd / 5)) == 0);
    }

    private FormattableString? Counts(double mean, double trials)
    {
        var stream = exam.Start();
        var counts = new double[Exam.Draws];
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = sampler.Count(generator, ref stream, mean, trials);
            if (!double.IsInteger(counts[i]) || counts[i] < 0 || counts[i] > trials) return $"it drew {counts[i]}";
        }

        var variance = mean == 0 ? 0 : mean * (1 - mean / trials);
        var sd = Math.Sqrt(variance);
        return Fit.Mean(counts, mean, variance)
            ?? (sd < 5 ? null : Fit.Skewness(counts, mean, sd, (1 - 2 * mean / trials) / sd))
            ?? (sd == 0 ? null : Fit.Shape(counts, Distribution(mean, trials, sd)));
    }

    // Lanes with unlike means sit side by side, and the column shrinks through every length that a vector might divide.
    private FormattableString? Column((double Mean, double Trials)[] cases)
    {
        var alone = Enumerable.Range(0, Lanes).Select(lane => exam.Start(lane)).ToArray();
        var column = exam.Column(Lanes);
        for (var length = Lanes; length > 0; length--)
        {
            var asked = Enumerable.Range(0, length).Select(lane => cases[(7 * lane + length) % cases.Length]).ToArray();
            var got = new double[length];
            sampler.Counts(column.Slice(0, length), [.. asked.Select(one => one.Mean)], [.. asked.Select(one => one.Trials)],
                got);
            double[] due = [.. asked.Select((one, lane) => sampler.Count(generator, ref alone[lane], one.Mean, one.Trials))];
            if (Fit.Same(got, due, "a column's counts differ from single ones") is { } counts) return counts;
            sampler.Exponentials(column.Slice(0, length), got);
            due = [.. asked.Select((_, lane) => sampler.Exponential(generator, ref alone[lane]))];
            if (Fit.Same(got, due, "a column's waiting times differ from single ones") is { } waits) return waits;
        }

        return null;
    }

    private FormattableString? Waits()
    {
        var (single, together) = (exam.Start(), exam.Start());
        double[] waits = [.. Enumerable.Range(0, Exam.Draws).Select(_ => sampler.Exponential(generator, ref single))];
        var filled = new double[Lanes];
        sampler.Exponentials(generator, ref together, filled);
        return Fit.Mean(waits, 1, 1) ?? Fit.Shape(waits, Fit.Levels.Select(level => (-Math.Log(1 - level), level)))
            ?? Fit.Same(filled, waits.AsSpan(0, Lanes), "waiting times drawn together differ from single ones");
    }

    private FormattableString? Splits(double mostTrials)
    {
        double[] weights = [1, 0, 3, 4, 0.01], got = new double[weights.Length * Lanes], due = new double[weights.Length];
        double[] trials = [.. Enumerable.Range(0, Lanes).Select(lane => Math.Floor(mostTrials * lane / Lanes))];
        sampler.Multinomials(exam.Column(Lanes), trials, weights, got);
        for (var lane = 0; lane < Lanes; lane++)
        {
            var stream = exam.Start(lane);
            sampler.Multinomial(generator, ref stream, trials[lane], weights, due);
            double[] own = [.. due.Select((_, cell) => got[cell * Lanes + lane])];
            if (Fit.Same(own, due, "a column's splits differ from single ones") is { } cause) return cause;
        }

        return null;
    }

    private FormattableString? Split(double trials)
    {
        double[] weights = [1, 0, 3, 4];
        var stream = exam.Start();
        var splits = new double[Exam.Draws / 5][];
        for (var i = 0; i < splits.Length; i++)
        {
            sampler.Multinomial(generator, ref stream, trials, weights, splits[i] = new double[weights.Length]);
            if (splits[i].Sum() != trials) return $"{trials} trials were split into {splits[i].Sum()}";
        }

        return weights.Select(weight => weight / weights.Sum())
            .Select((share, cell) =>
                Fit.Mean([.. splits.Select(split => split[cell])], trials * share, trials * share * (1 - share)))
            .FirstOrDefault(cause => cause is not null);
    }
}
