namespace PoissonPlatform.Studies.Experiments;

/// <summary>Central differences of the outputs' means about the model's own values.</summary>
internal static class LocalSlopes
{
    private const int Replications = 10_000;

    public static SensitivityResult Find(
        Model model, RunSettings settings, ImmutableArray<Factor> factors, SensitivityOptions options, StudyContext context)
    {
        var isRandom = context.Prepare(model, settings).IsRandom;
        double[] centre = [.. factors.Select(factor => factor.ValueIn(model, settings) ?? throw new ModelException(
            $"--vary: '{factor.Name}' is random, or an array of several values, so it has no one value to move. Give it one "
                + "with --set."))];
        var change = options.Change ?? (isRandom ? 0.05 : 0.001);
        var sides = factors.Select((_, f) => Sides(f)).ToArray();
        var experiment = new Experiment(model, settings, factors, [centre], options, context, Replications);

        using var samples =
            experiment.Run([new(centre), .. sides.SelectMany(pair => pair).Select(side => new DesignPoint(side))], context)
            .GetEnumerator();
        Sample[] Next() => samples.MoveNext() ? samples.Current : throw new InvalidOperationException();
        var middle = Next();
        var savings = middle.Select(_ => new Savings(options)).ToArray();
        var effects = middle.Select(_ => new List<Effect>()).ToArray();
        for (var f = 0; f < factors.Length; f++)
        {
            var (below, above) = (Next(), Next());
            for (var o = 0; o < middle.Length; o++)
            {
                savings[o].AddDifference(above[o], below[o]);
                var slope = above[o].Minus(below[o], 1 / (sides[f][1][f] - sides[f][0][f]));
                effects[o].Add(new(factors[f].Name)
                {
                    Value = centre[f],
                    Slope = slope.Estimate,
                    Elasticity = Elasticity(slope, middle[o], centre[f])
                });
            }
        }

        foreach (var (saving, sample) in savings.Zip(middle)) saving.Add(sample);
        var outputs = experiment.Outputs.Select((name, o) =>
            new OutputSensitivity(name, middle[o].Estimate, [.. effects[o]], savings[o].Saved));
        return new(SensitivityKind.Local, experiment.Method, experiment.Replications, 1 + 2 * factors.Length, [.. outputs])
        {
            Warnings = experiment.Warnings,
        };

        // A side that the model refuses, such as a probability above 1 or half a person, gives way to whole steps or to the
        // centre.
        double[][] Sides(int f)
        {
            var step = centre[f] == 0 ? change : change * Math.Abs(centre[f]);
            var whole = Math.Max(1, Math.Round(step));
            double[] Moved(double by) => [.. centre.Select((value, i) => i == f ? value + by : value)];
            (double Down, double Up)[] tries = factors[f].Whole ? [(whole, whole), (0, whole), (whole, 0)]
                : [(centre[f] == 0 ? 0 : step, step), (step, 0), (0, step), (whole, whole), (0, whole), (whole, 0)];
            var (down, up) = tries.FirstOrDefault(pair => Runs(Moved(-pair.Down)) && Runs(Moved(pair.Up)), tries[0]);
            return [Moved(-down), Moved(up)];
        }

        bool Runs(double[] values)
        {
            try
            {
                context.Prepare(model, Factor.Set(settings, factors, values) with { Threads = 1 })
                    .RunRange(0, 1, new() { Cancellation = context.Cancellation });
                return true;
            }
            catch (Exception failure) when (failure is ModelException or SimulationException)
            {
                return false;
            }
        }
    }

    // A ratio of means, with the delta method's interval.
    private static MeanEstimate? Elasticity(Sample slope, Sample middle, double value)
    {
        if (middle.Mean == 0 || value == 0) return null;
        var ratio = slope.Mean / middle.Mean;
        var margin = new Sample([.. slope.Units.Zip(middle.Units, (s, m) => (s - ratio * m) * value / middle.Mean)]).Margin;
        return new(ratio * value, new(ratio * value - margin, ratio * value + margin));
    }
}
