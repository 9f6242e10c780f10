namespace PoissonPlatform.Studies.Exact;

/// <summary>Gathers the values of one output with their probabilities.</summary>
/// <param name="isDiscrete">Whether the values are its whole distribution, and not only good for two moments.</param>
internal sealed class ExactTally(bool isDiscrete)
{
    private readonly Dictionary<double, double> masses = [];
    private double total, mean, spread, beyond;

    public double Mean => beyond != 0 ? beyond : mean;

    public double Sd => beyond != 0 ? double.NaN : Math.Sqrt(Math.Max(spread, 0) / total);

    // West's weighted update, in which a constant has no variance at all.
    public void Add(double value, double mass)
    {
        if (mass <= 0) return;
        if (isDiscrete) masses[value] = masses.GetValueOrDefault(value) + mass;
        if (!double.IsFinite(value))
        {
            beyond += value;
            return;
        }

        var (gap, before) = (value - mean, total);
        total += mass;
        mean += gap * (mass / total);
        spread += gap * gap * before * (mass / total);
    }

    public ExactOutput Finish(string name)
    {
        var all = masses.Values.Sum();
        return new(name, Mean, Sd, masses.ToImmutableSortedDictionary(pair => pair.Key + 0, pair => pair.Value / all));
    }
}
