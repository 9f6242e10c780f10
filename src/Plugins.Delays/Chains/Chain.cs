namespace PoissonPlatform.Plugins.Delays;

/// <summary>Compartments fitted to a law. All members enter number 0, and rates are per time unit.</summary>
internal sealed record Chain(int Count, ImmutableArray<Passage> Passages, string Structure)
{
    private const int MostFitted = 100;

    public bool IsExact { get; private init; }

    public bool KeepsVariance { get; private init; } = true;

    private double EntranceRate => Passages.Where(passage => passage.From == 0).Sum(passage => passage.Rate);

    /// <summary>
    /// Fits a law with a mean above 0. With a step, a fitted series has no more compartments than steps in the mean stay.
    /// </summary>
    public static Chain FittedTo(Law law, ReadOnlySpan<double> values, double step)
    {
        var mean = law.Mean(values);
        if (law.Phases(values) is > 0 and var phases && phases <= Limits.ErlangPhases)
            return Series(phases, 0, mean) with { IsExact = true };
        if (law is MixtureLaw mixture && Branches(mixture, values, step) is { } branches) return Parallel(branches);

        var scatter = law.Variance(values) / (mean * mean);
        if (scatter > 1 + 1e-9) return Loop(mean, scatter);
        var most = Math.Clamp(Math.Floor(mean / step + 1e-9), 1, MostFitted);
        var k = Math.Ceiling(1 / scatter - 1e-6);
        if (k > most) return Series((int)most, 0, mean) with { KeepsVariance = false };

        // Tijms's mixture of Erlang laws with k - 1 and k phases of one rate.
        var shortCut = (k * scatter - Math.Sqrt(Math.Max(0, k * (1 + scatter) - k * k * scatter))) / (1 + scatter);
        return Series((int)k, k > 1 && shortCut > 1e-9 ? shortCut : 0, mean);
    }

    private static Chain Series(int count, double shortCut, double mean)
    {
        var rate = (count - shortCut) / mean;
        var passages = ImmutableArray.CreateBuilder<Passage>();
        for (var i = 0; i < count; i++)
        {
            var skipping = i == count - 2 ? shortCut : 0;
            passages.Add(new(i, i < count - 1 ? i + 1 : null, rate * (1 - skipping)));
            if (skipping > 0) passages.Add(new(i, null, rate * skipping));
        }

        var structure = count == 1 ? "1 compartment" : $"{count} compartments in series";
        return new(count, passages.ToImmutable(), shortCut > 0 ? $"{structure}, with a branch past the last" : structure);
    }

    // Members leave from the first compartment, and may make any number of detours through a slow second one. If detours of mean
    // b
    // take the share f of the mean stay m, the variance is m^2 + 2 f m b.
    private static Chain Loop(double mean, double scatter)
    {
        double detour = mean * scatter, share = (scatter - 1) / (2 * scatter), direct = mean * (1 - share);
        return new(2, [new(0, null, 1 / direct), new(0, 1, share * mean / (direct * detour)), new(1, 0, 1 / detour)],
            "2 compartments in a feedback loop");
    }

    // Null if some part of the mixture has no chain that keeps its variance. Then a fit to the whole does better.
    private static List<(double Weight, Chain Chain)>? Branches(MixtureLaw mixture, ReadOnlySpan<double> values, double step)
    {
        var branches = new List<(double Weight, Chain Chain)>();
        foreach (var branch in mixture.Branches)
        {
            if (branch.Weight(values) == 0) continue;
            if (!(branch.Law.Mean(branch.Values(values)) > 0)) return null;
            branches.Add((branch.Weight(values) / mixture.Total(values), FittedTo(branch.Law, branch.Values(values), step)));
        }

        return branches.TrueForAll(branch => branch.Chain.KeepsVariance) ? branches : null;
    }

    // A shared entrance runs at the rate of the quickest branch. An exponential time at a slower rate is exactly that quick time,
    // followed with probability 1 - slow / quick by a slow one. So arrivals need not choose their branch as they come.
    private static Chain Parallel(List<(double Weight, Chain Chain)> branches)
    {
        var quickest = branches.Max(branch => branch.Chain.EntranceRate);
        var passages = new List<Passage>();
        var count = 1;
        foreach (var (weight, chain) in branches)
        {
            var slower = quickest - chain.EntranceRate;
            var isEntered = slower > 0 || chain.Passages.Any(passage => passage.To == 0);
            var offset = isEntered ? count : count - 1;
            if (slower > 0) passages.Add(new(0, offset, weight * slower));
            foreach (var (from, to, rate) in chain.Passages)
            {
                if (from == 0) passages.Add(new(0, to + offset, weight * rate));
                if (from > 0 || isEntered) passages.Add(new(from + offset, to + offset, rate));
            }

            count = offset + chain.Count;
        }

        return new(count, [.. passages], $"{count} compartments in {branches.Count} parallel branches")
        {
            IsExact = branches.TrueForAll(branch => branch.Chain.IsExact),
        };
    }
}
