namespace PoissonPlatform.Studies.Experiments;

/// <summary>
/// Sobol indices of each output's mean, from two samples A and B and, for each factor, A with that factor taken from B.
/// First-order indices are Saltelli's (2010) and total ones Jansen's (1999). Every square is the product of the means of two
/// independent halves of the replications, so the model's own chance widens the intervals but biases nothing.
/// </summary>
internal static class SobolIndices
{
    private const int Replications = 20;

    public static SensitivityResult Find(
        Model model, RunSettings settings, ImmutableArray<Factor> factors, SensitivityOptions options, StudyContext context)
    {
        var k = factors.Length;
        Experiment.RequireFewerPoints((double)options.Points * (k + 2), "Lower --points.");
        var experiment = new Experiment(model, settings, factors, Experiment.Spanning(factors), options, context, Replications);
        var shares = new StudyRandom(settings, context.Plugins, StudyRandom.Purpose.Design).LatinHypercube(options.Points, 2 * k);
        List<DesignPoint> design =
            [.. shares.SelectMany((row, block) => Row(factors, row).Select(values => new DesignPoint(values, block)))];

        var savings = experiment.Outputs.Select(_ => new Savings(options)).ToArray();
        var rows = experiment.Outputs.Select(_ => new List<Halves[]>()).ToArray();
        var chance = new double[rows.Length];
        foreach (var row in experiment.Run(design, context).Chunk(k + 2))
        {
            for (var o = 0; o < rows.Length; o++)
            {
                rows[o].Add([.. row.Select(point => Halves.Of(point[o]))]);
                savings[o].Add(row[0][o]);
                chance[o] += row[0][o].UnpairedVariance * experiment.Replications / experiment.Units / options.Points;
                foreach (var mixed in row[2..]) savings[o].AddDifference(mixed[o], row[0][o]);
            }
        }

        var outputs = experiment.Outputs.Select((name, o) => Analyse(name, factors, rows[o], chance[o], savings[o].Saved));
        return new(SensitivityKind.Sobol, experiment.Method, experiment.Replications, design.Count, [.. outputs])
        {
            Warnings = experiment.Warnings,
        };
    }

    private static IEnumerable<double[]> Row(ImmutableArray<Factor> factors, double[] shares)
    {
        double[] Mix(Func<int, bool> fromB) =>
            [.. factors.Select((factor, i) => factor.At(shares[fromB(i) ? factors.Length + i : i]))];
        return [Mix(_ => false), Mix(_ => true), .. factors.Select((_, swapped) => Mix(i => i == swapped))];
    }

    private static OutputSensitivity Analyse(
        string name, ImmutableArray<Factor> factors, List<Halves[]> rows, double chance, VarianceSaved saved)
    {
        Sample Each(Func<Halves[], double> term) => new([.. rows.Select(term)]);
        var mean = Each(row => (row[0].Mean + row[1].Mean) / 2);
        var centre = new Halves(mean.Mean, mean.Mean);
        var variance = Each(row => ((row[0] - centre) * (row[0] - centre) + (row[1] - centre) * (row[1] - centre)) / 2);
        var varies = variance.Estimate.Ci95.Low > 0;

        MeanEstimate? Share(Sample part)
        {
            if (!varies) return null;
            var share = part.Mean / variance.Mean;
            var margin = new Sample([.. part.Units.Zip(variance.Units, (p, v) => (p - share * v) / variance.Mean)]).Margin;
            return new(share, new(share - margin, share + margin));
        }

        var effects = factors.Select((factor, f) => new Effect(factor.Name)
        {
            FirstOrder = Share(Each(row => (row[1] - centre) * (row[2 + f] - row[0]))),
            Total = Share(Each(row => (row[2 + f] - row[0]) * (row[2 + f] - row[0]) / 2)),
        });
        return new(name, mean.Estimate, [.. effects], saved)
        {
            Variance = variance.Estimate,
            ChanceShare = chance > 0 ? chance / (chance + Math.Max(variance.Mean, 0)) : null,
        };
    }

    private readonly record struct Halves(double First, double Second)
    {
        public double Mean => (First + Second) / 2;

        public static Halves Of(Sample sample) => sample.Variance == 0
            ? new(sample.Mean, sample.Mean)
            : new(sample.Units[..(sample.Units.Length / 2)].Average(), sample.Units[(sample.Units.Length / 2)..].Average());

        public static Halves operator -(Halves a, Halves b) => new(a.First - b.First, a.Second - b.Second);

        public static double operator *(Halves a, Halves b) => (a.First * b.Second + a.Second * b.First) / 2;
    }
}
