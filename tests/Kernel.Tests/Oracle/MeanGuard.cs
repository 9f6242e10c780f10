namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>The draws at the end of a slice, by the four numbered rules of "The guard" in docs/method.md.</summary>
internal sealed class MeanGuard
{
    private readonly (OracleFlow Flow, (Source Source, double Amount)[] Uses)[] flows;
    private readonly Dictionary<Holder, Source> sources = [];
    private readonly TextbookSampler sampler;

    /// <summary>The flows come in name order.</summary>
    public MeanGuard(IEnumerable<OracleFlow> sliced, TextbookSampler sampler)
    {
        Source Of(Holder holder) => sources[holder] = sources.GetValueOrDefault(holder) ?? new Source(holder.Content);
        flows = [.. sliced.Select(flow =>
            (flow, flow.Uses.Where(use => !use.Holder.IsLevel).Select(use => (Of(use.Holder), use.Amount)).ToArray()))];
        this.sampler = sampler;
    }

    public void EndSlice()
    {
        foreach (var source in sources.Values) (source.Held, source.ExpectedLeft, source.Loss) = (source.Left, source.Left, 0);
        foreach (var (flow, uses) in flows)
        {
            foreach (var (source, amount) in uses) source.Loss += amount * flow.Mean.Value;
        }

        var counts = new int[flows.Length];
        for (var i = 0; i < flows.Length; i++)
        {
            counts[i] = Draw(flows[i].Flow.Mean.Value, flows[i].Uses);
            flows[i].Flow.Take(counts[i]);
            flows[i].Flow.Mean.Value = 0;
        }

        for (var i = 0; i < flows.Length; i++) flows[i].Flow.Give(counts[i]);
    }

    private int Draw(double mean, (Source Source, double Amount)[] uses)
    {
        if (mean == 0) return 0;
        var (isRoomy, most, cap, scale) = (true, double.PositiveInfinity, 1.0, 1.0);
        foreach (var (source, amount) in uses)
        {
            isRoomy &= source.Held >= 2 * source.Loss + 32 * amount;
            most = Math.Min(most, Math.Floor(source.Left / amount));
            cap = Math.Min(cap, source.Held / source.Loss);
            scale *= source.Left / source.ExpectedLeft;
        }

        foreach (var (source, amount) in uses) source.ExpectedLeft -= amount * mean * cap;
        return isRoomy ? sampler.Poisson(mean) : sampler.Binomial(most, mean * cap * scale / most);
    }

    private sealed class Source(Variable content)
    {
        public double Left => content.Value;

        public double Held { get; set; }

        public double Loss { get; set; }

        public double ExpectedLeft { get; set; }
    }
}
