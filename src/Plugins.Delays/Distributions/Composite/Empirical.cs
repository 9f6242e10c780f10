namespace PoissonPlatform.Plugins.Delays;

/// <summary>The distribution <c>empirical</c>.</summary>
public sealed class Empirical : IDistribution
{
    /// <inheritdoc/>
    public string Name => "empirical";

    /// <inheritdoc/>
    public string Description => "One of the values in a data file, by their weights. Written empirical(\"stays.csv\").";

    /// <inheritdoc/>
    public Law Bind(DistributionCall call)
    {
        if (!call.Arguments.IsEmpty || call.Data.IsEmpty)
            throw new ModelException(
                "'empirical' takes only a file with at least one observation. Write empirical(\"stays.csv\").");
        foreach (var (value, weight) in call.Data)
        {
            if ((new Slot("value").Refuse(value) ?? new Slot("weight", Domain.NotNegative).Refuse(weight)) is { } refusal)
                throw new ModelException($"In the data of 'empirical', {refusal}.");
        }

        Observation[] seen = [.. call.Data.Where(row => row.Weight > 0).OrderBy(row => row.Value).ThenBy(row => row.Weight)];
        return seen.Length > 0 ? new Observed(seen) : throw new ModelException("In the data of 'empirical', every weight is 0.");
    }

    private sealed class Observed : Law
    {
        private readonly double[] points;
        private readonly double[] levels;
        private readonly double mean;
        private readonly double variance;

        public Observed(Observation[] rows)
        {
            points = [.. rows.Select(row => row.Value)];
            levels = new double[rows.Length];
            double total = 0;
            for (var i = 0; i < rows.Length; i++) levels[i] = total += rows[i].Weight;
            for (var i = 0; i < rows.Length; i++) levels[i] /= total;
            mean = rows.Sum(row => row.Weight * row.Value) / total;
            variance = rows.Sum(row => row.Weight * (row.Value - mean) * (row.Value - mean)) / total;
        }

        public override int Arity => 0;

        public override string? Refuse(ReadOnlySpan<double> values) => null;

        public override double Cdf(ReadOnlySpan<double> values, double x) =>
            CountBelow(points, Math.BitIncrement(x)) is > 0 and var count ? levels[count - 1] : 0;

        public override double Quantile(ReadOnlySpan<double> values, double level) =>
            points[CountBelow(levels, Math.Min(level, 1))];

        public override double Mean(ReadOnlySpan<double> values) => mean;

        public override double Variance(ReadOnlySpan<double> values) => variance;

        private static int CountBelow(double[] ascending, double x)
        {
            int low = 0, high = ascending.Length;
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) = ascending[middle] < x ? (middle + 1, high) : (low, middle);
            }

            return low;
        }
    }
}
