namespace PoissonPlatform.Verification;

/// <summary>A sojourn time that a delay is checked with.</summary>
internal sealed record Stay(string Name, Law Law, double[] Values)
{
    /// <summary>Leaving only at slice ends may move each exit by up to the slack, so long as the mean is kept.</summary>
    public FormattableString? Misfit(double[] stays, double slack)
    {
        var (law, values) = (Law, Values);
        if (Fit.Mean(stays, law.Mean(values), law.Variance(values) + slack * slack / 4) is { } cause) return cause;
        var error = Fit.Errors * 0.5 / Math.Sqrt(stays.Length);
        foreach (var x in Fit.Levels.Select(level => law.Quantile(values, level)))
        {
            var early = stays.Count(one => one < x - slack - 1e-9) / (double)stays.Length;
            var gone = stays.Count(one => one <= x + slack + 1e-9) / (double)stays.Length;
            if (early > law.Cdf(values, x - 1e-9) + error || gone < law.Cdf(values, x) - error)
                return $"the share gone after {x:G4} is {early:0.000} to {gone:0.000}, not {law.Cdf(values, x):0.000}";
        }

        return null;
    }
}
