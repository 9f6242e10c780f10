namespace PoissonPlatform.Kernel.Tests.Oracle;

/// <summary>A random flow. Its sources' amounts are constants; its targets' may be drawn.</summary>
internal sealed class OracleFlow
{
    private readonly (Holder Holder, double Amount)[] needs;
    private readonly List<(Holder Holder, Func<double> Amount)> gives = [];
    private readonly Func<double> rate;
    private readonly Variable total;

    public OracleFlow(Flow flow, Evaluator evaluator, Func<string?, Holder> find)
    {
        (rate, total) = (evaluator.Reader(flow.Rate), evaluator.Totals[flow.Name]);
        needs = [.. flow.Sources.Select(term => (find(term.State), evaluator.Reader(term.Amount)()))];
        gives.AddRange(flow.Targets.Select(term => (find(term.State), evaluator.Reader(term.Amount))));

        // Only the net change counts: S + I -> 2 I uses up an S and gives an I.
        foreach (var (holder, amount) in needs)
        {
            var back = gives.FindIndex(given => given.Holder == holder);
            var gain = (back < 0 ? 0 : gives[back].Amount()) - amount;
            if (back >= 0) gives[back] = (holder, () => Math.Max(gain, 0));
            if (gain < 0) Uses.Add((holder, -gain));
        }
    }

    /// <summary>What one firing uses up.</summary>
    public List<(Holder Holder, double Amount)> Uses { get; } = [];

    /// <summary>Its rate, integrated since the slice began.</summary>
    public Variable Mean { get; } = new();

    /// <summary>It is 0 while the sources cannot supply one firing.</summary>
    public double Rate()
    {
        foreach (var (holder, amount) in needs)
        {
            if (!holder.IsLevel && holder.Content.Value < amount) return 0;
        }

        return rate();
    }

    public void Take(int firings)
    {
        foreach (var (holder, amount) in Uses) holder.Take(firings * amount);
    }

    public void Give(int firings)
    {
        total.Value += firings;
        for (var i = 0; i < firings; i++)
        {
            foreach (var (holder, amount) in gives) holder.Give(amount());
        }
    }
}
