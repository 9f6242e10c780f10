namespace PoissonPlatform.Verification;

/// <summary>
/// Checks the exam's generator for the mistakes of wiring. It is no substitute for a battery of randomness tests.
/// </summary>
internal static class GeneratorCheck
{
    private const int Lanes = 67, LastBits = 12;

    public static void Run(Exam exam)
    {
        var generator = exam.Generator;
        double First(StreamState start) => generator.Uniform(ref start);
        var stream = exam.Start();
        exam.Check($"One stream", () => Uniform(_ => generator.Uniform(ref stream)));
        exam.Check($"The first numbers of replications", () => Uniform(i => First(generator.Start(1, 1, i))));
        exam.Check($"The first numbers of sources", () => Uniform(i => First(generator.Start(1, (ulong)i, 0))));
        exam.Check($"The first numbers of seeds", () => Uniform(i => First(generator.Start((ulong)i, 1, 0))));
        if (generator.RandomBits >= LastBits)
            exam.Check($"The last of its {generator.RandomBits} random bits", () => LastDigits(generator, stream));
        exam.Check($"Uniforms of one stream", () =>
        {
            var (single, together, got) = (exam.Start(), exam.Start(), new double[Lanes]);
            generator.Uniforms(ref together, got);
            return Fit.Same(got, [.. got.Select(_ => generator.Uniform(ref single))], "they differ from single ones");
        });
        exam.Check($"Uniforms of a column", () =>
        {
            var starts = Enumerable.Range(0, Lanes).Select(lane => exam.Start(lane)).ToArray();
            var got = new double[Lanes];
            generator.Uniforms(Array.ConvertAll(starts, start => start.A), Array.ConvertAll(starts, start => start.B), got);
            return Fit.Same(got, [.. starts.Select(First)], "they differ from single ones");
        });
    }

    private static FormattableString? LastDigits(IGenerator generator, StreamState stream)
    {
        const int Values = 1 << LastBits;
        double[] digits = [.. Enumerable.Range(0, Exam.Draws)
            .Select(_ => Math.Floor(Math.ScaleB(generator.Uniform(ref stream), generator.RandomBits)) % Values)];
        return Fit.Shape([.. digits.Select(digit => digit % 16)], Enumerable.Range(0, 16).Select(k => (k + 0.0, (k + 1) / 16.0)))
            ?? Fit.Mean(digits, (Values - 1) / 2.0, Values * Values / 12.0);
    }

    // If neighbours are independent, the steps between them round a circle are uniform too.
    private static FormattableString? Uniform(Func<int, double> next)
    {
        double[] numbers = [.. Enumerable.Range(0, Exam.Draws).Select(next)];
        if (Array.FindIndex(numbers, number => number is not (> 0 and < 1)) is >= 0 and var at)
            return $"{numbers[at]} is not strictly between 0 and 1";
        var cells = Fit.Levels.Select(level => (level, level)).ToList();
        return Fit.Shape(numbers, cells) ?? Fit.Shape([.. numbers.Zip(numbers.Skip(1), (a, b) => (b - a + 1) % 1)], cells);
    }
}
