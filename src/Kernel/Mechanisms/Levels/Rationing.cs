namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// Slows the flows out of stocks that cannot supply them. A stock's outflows all get the same share of their rates,
/// except those that another source holds back further; what they leave goes to the rest.
/// </summary>
internal sealed class Rationing(Stoichiometry stoichiometry, int[] stocks, int states, int flows)
{
    private const int SparePasses = 200;

    private readonly int[][] stockEffects = EffectsByFlow(stoichiometry, stocks, flows);
    private readonly double[] shares = new double[states], rationed = new double[flows];

    /// <summary>The net rate at which each stock may fall: infinite if it holds plenty, 0 if it is empty.</summary>
    public double[] Reserves { get; } = new double[states];

    /// <summary>Corrects slopes that were summed from the full rates.</summary>
    public void Apply(double[] rates, Span<double> slope)
    {
        var isShort = false;
        foreach (var i in stocks) isShort |= slope[i] < -Reserves[i] && double.IsFinite(slope[i]);
        if (!isShort) return;

        // One stock's shortage starves the next, so shares are settled in turn until none moves.
        Array.Fill(shares, 1);
        var moved = true;
        for (var pass = 0; moved && pass < stocks.Length + SparePasses; pass++)
        {
            moved = false;
            foreach (var i in stocks)
            {
                var share = double.IsFinite(Reserves[i]) ? Afford(i, rates) : 1;
                (moved, shares[i]) = (moved || Math.Abs(share - shares[i]) > 1e-15 * share, share);
            }
        }

        for (var f = 0; f < rationed.Length; f++) rationed[f] = rates[f] * Share(f, rates, except: -1);
        stoichiometry.Sum(rationed, slope);
        foreach (var i in stocks) slope[i] = shares[i] < 1 ? -Reserves[i] : Math.Max(slope[i], -Reserves[i]);
    }

    private static int[][] EffectsByFlow(Stoichiometry stoichiometry, int[] stocks, int flows)
    {
        var (counted, effects) = (stocks.ToHashSet(), stoichiometry.Effects);
        var byFlow = Enumerable.Range(0, effects.Length).Where(e => counted.Contains(effects[e].State)).ToLookup(e =>
            effects[e].Flow);
        return [.. Enumerable.Range(0, flows).Select(flow => byFlow[flow].ToArray())];
    }

    // The least share among the stocks that a flow drains, which are its targets if it runs backwards.
    private double Share(int flow, double[] rates, int except)
    {
        var share = 1.0;
        foreach (var e in stockEffects[flow])
        {
            var effect = stoichiometry.Effects[e];
            if (effect.State != except && effect.Amount * rates[flow] < 0) share = Math.Min(share, shares[effect.State]);
        }

        return share;
    }

    // Raises the share from 0 until the supply is used up. Each round frees what the flows that are held back cannot take.
    private double Afford(int stock, double[] rates)
    {
        for (var share = 0.0; ;)
        {
            var (supply, demand) = (Reserves[stock], 0.0);
            foreach (var effect in stoichiometry.On(stock))
            {
                var (change, other) = (effect.Amount * rates[effect.Flow], Share(effect.Flow, rates, stock));
                if (change > 0 || other <= share) supply += change * other;
                else demand -= change;
            }

            if (supply >= demand || demand == 0) return 1;
            if (!(supply / demand > share)) return share;
            share = supply / demand;
        }
    }
}
