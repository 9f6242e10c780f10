namespace PoissonPlatform.Studies.Experiments;

/// <summary>Looks for the lowest cost: an output's mean, or its negative, over one fixed set of replications.</summary>
internal sealed class Search(Experiment experiment, double sign, int budget, StudyContext context)
{
    private const int Starts = 3;
    private const double Apart = 0.25;
    private readonly Dictionary<string, Visit> known = [];
    private readonly ImmutableArray<Factor> factors = experiment.Factors;

    /// <summary>The points that were run, in order.</summary>
    public List<Visit> Visits { get; } = [];

    /// <summary>The best point so far, and the earliest of equals.</summary>
    public Visit Best => Visits.MinBy(visit => visit.Cost)!;

    private double Tolerance => experiment.IsRandom ? 2e-3 : 1e-6;

    /// <summary>Screens the whole box, refines its best few regions, and says whether the last search came to rest.</summary>
    public bool Run(StudyRandom random, double[]? own)
    {
        var screen = random.LatinHypercube(Math.Min(10 + 10 * factors.Length, budget / 2), factors.Length).Select(Values);
        Try(own is null ? screen : screen.Prepend(own));
        if (double.IsPositiveInfinity(Best.Cost))
            throw new ModelException(
                $"The mean of '{experiment.Outputs[0]}' is not a finite number at any of {Visits.Count} points tried.");

        foreach (var start in Leaders(Starts)) Descend(start, 0.15, 0.02, budget * 3 / 4);
        var rested = Descend(Best, 0.05, Tolerance, budget);
        return Polish() && rested;
    }

    /// <summary>The best points that lie well apart.</summary>
    public List<Visit> Leaders(int count)
    {
        var leaders = new List<Visit>();
        foreach (var visit in Visits.Where(visit => double.IsFinite(visit.Cost)).OrderBy(visit => visit.Cost))
        {
            if (leaders.Count < count && leaders.TrueForAll(leader => Distance(leader, visit) > Apart)) leaders.Add(visit);
        }

        return leaders;
    }

    /// <summary>The points that lie a share of a range away along each axis, or at least one whole step.</summary>
    public IEnumerable<double[]> Around(double[] values, double share) =>
        from f in Enumerable.Range(0, factors.Length)
        from way in (int[])[-1, 1]
        let far = factors[f].At(Math.Clamp(factors[f].ShareOf(values[f]) + way * share, 0, 1))
        let moved = factors[f].Whole && far == values[f] ? Math.Clamp(far + way, factors[f].Low, factors[f].High) : far
        where moved != values[f]
        select values.Select((value, i) => i == f ? moved : value).ToArray();

    private static string Key(double[] values) => string.Join(' ', values.Select(BitConverter.DoubleToInt64Bits));

    private bool Descend(Visit start, double size, double tolerance, int until) => Visits.Count < until && Simplex.Search(
        shares => Try([Values(shares)])[0].Cost, Shares(start), size, tolerance, () => Visits.Count < until);

    // A simplex stalls on the terraces of whole factors, and only creeps up to a bound. Steps along the axes mend both.
    private bool Polish()
    {
        for (Visit? last = null; last != Best;)
        {
            if (Visits.Count >= budget) return false;
            last = Best;
            Try(Around(last.Values, 5 * Tolerance));
        }

        return true;
    }

    private List<Visit> Try(IEnumerable<double[]> points)
    {
        var all = points.ToList();
        List<DesignPoint> fresh =
            [.. all.DistinctBy(Key).Where(values => !known.ContainsKey(Key(values))).Select(values => new DesignPoint(values))];
        foreach (var (point, samples) in fresh.Zip(experiment.Run(fresh, context with { Progress = null })))
        {
            var mean = samples[0].Mean;
            Visits.Add(known[Key(point.Values)] =
                new(point.Values, mean, double.IsFinite(mean) ? sign * mean : double.PositiveInfinity));
            context.Reached(Visits.Count / (double)budget);
        }

        return [.. all.Select(values => known[Key(values)])];
    }

    private double[] Values(double[] shares) => [.. factors.Zip(shares, (factor, share) => factor.At(share))];

    private double[] Shares(Visit visit) => [.. factors.Zip(visit.Values, (factor, value) => factor.ShareOf(value))];

    private double Distance(Visit a, Visit b) => Shares(a).Zip(Shares(b), (x, y) => Math.Abs(x - y)).Max();
}

/// <summary>A point that the search ran.</summary>
internal sealed record Visit(double[] Values, double Mean, double Cost);
