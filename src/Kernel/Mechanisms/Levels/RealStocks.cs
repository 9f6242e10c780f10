using PoissonPlatform.Kernel.Integration;
using PoissonPlatform.Kernel.Persistence;

namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>
/// The stocks of the deterministic model, which hold real amounts but never less than nothing. A stock is empty only if its
/// flows really drain it; one that merely decays keeps a trace, whatever the integrator's error.
/// </summary>
internal sealed class RealStocks
{
    private const double Trace = 1e-100;

    // A stock that loses a trace faster than this, per time unit, does not slow down as it shrinks.
    private const double Draining = 1e15 * Trace;

    private readonly int[] stocks;
    private readonly Rationing rationing;
    private readonly double[] dryBelow, reserves, probe, slope;
    private bool isProbing;

    public RealStocks(Stoichiometry stoichiometry, bool[] isStock, int flows)
    {
        var size = isStock.Length;
        stocks = [.. Enumerable.Range(0, size).Where(i => isStock[i])];
        rationing = new Rationing(stoichiometry, stocks, size, flows);
        (dryBelow, reserves, probe, slope) = (new double[size], new double[size], new double[size], new double[size]);
        Floors = [.. isStock.Select(stock => stock ? 0 : double.NegativeInfinity)];
        RateFloors = [.. Floors];
    }

    /// <summary>The least value that each state may show during this step.</summary>
    public double[] Floors { get; }

    /// <summary>
    /// The least that rates see. A well-filled stock has none, so that its path is smooth up to where it runs out.
    /// </summary>
    public double[] RateFloors { get; }

    /// <summary>Whether some stock began this step empty, or nearly so.</summary>
    public bool AreAnyLow => Array.Exists(RateFloors, floor => floor >= 0);

    /// <summary>Plans a step from a state. Says whether it had to lift a stock to its floor.</summary>
    /// <param name="state">The state.</param>
    /// <param name="fixedStep">A fixed step may take a stock's whole content, spread over its length.</param>
    /// <param name="noise">An amount that the integrator cannot tell from 0.</param>
    public bool BeginStep(double[] state, double? fixedStep, double noise)
    {
        var lifted = false;
        foreach (var i in stocks)
        {
            if (state[i] < Floors[i]) (state[i], lifted) = (Floors[i], true);
            Floors[i] = Math.Min(state[i], Trace);
            reserves[i] = state[i] / fixedStep ?? 0;
            dryBelow[i] = fixedStep is not null ? double.PositiveInfinity
                : state[i] == 0 ? noise / 100 : state[i] <= noise ? 0 : double.NegativeInfinity;
            RateFloors[i] = double.IsNegativeInfinity(dryBelow[i]) ? dryBelow[i] : Floors[i];
        }

        return lifted;
    }

    /// <summary>Takes the state as a jump left it, so that a stock that was set to 0 is empty.</summary>
    public void Restart(double[] state)
    {
        foreach (var i in stocks) Floors[i] = Math.Min(state[i], Trace);
    }

    /// <summary>Ends a fixed step. A stock of which only rounding is left gave all that it had.</summary>
    public void EndFixedStep(Arc arc, double[] state)
    {
        foreach (var i in stocks)
        {
            if (IsGone(i, arc.End, arc)) state[i] = arc.Last[i] = Floors[i] = 0;
        }
    }

    public void Ration(ReadOnlySpan<double> state, double[] rates, Span<double> slopes)
    {
        if (stocks.Length == 0) return;
        foreach (var i in stocks)
            rationing.Reserves[i] = state[i] <= dryBelow[i] && !(isProbing && Floors[i] > 0) ? reserves[i]
                : double.PositiveInfinity;
        rationing.Apply(rates, slopes);
    }

    /// <summary>The first time in a stretch at which a stock runs out, or infinity.</summary>
    public double FirstToRunOut(Arc arc, IOdeSystem system, double from, double to)
    {
        var first = double.PositiveInfinity;
        foreach (var i in stocks)
        {
            if (Floors[i] == 0) continue;

            // A stock may run out at the stretch's very end, with rounding left over.
            var time = arc.FirstZero(i, -1, from, to);
            if (time > to && IsGone(i, to, arc)) time = to;
            if (time < first && IsDrained(i, time, arc, system)) first = time;
        }

        return first;
    }

    /// <summary>Reads the state at a time, with exactly 0 for each stock that runs out then, or would but for rounding.</summary>
    public void RunOut(Arc arc, IOdeSystem system, double time, double[] state)
    {
        arc.Read(time, state);
        foreach (var i in stocks)
        {
            state[i] = Floors[i] > 0 && IsGone(i, time, arc) && IsDrained(i, time, arc, system) ? 0
                : Math.Max(state[i], Floors[i]);
        }

        Restart(state);
    }

    public void SaveOrRestore(Snapshot snapshot)
    {
        snapshot.SaveOrRestore(Floors);
        snapshot.SaveOrRestore(RateFloors);
        snapshot.SaveOrRestore(dryBelow);
        snapshot.SaveOrRestore(reserves);
    }

    private static bool IsGone(int stock, double time, Arc arc) =>
        arc.Read(time, stock) <= 8 * Tolerance.Rounding * arc.Paths[stock].C0;

    private bool IsDrained(int stock, double time, Arc arc, IOdeSystem system)
    {
        arc.Read(time, probe);
        foreach (var i in stocks) probe[i] = Math.Max(probe[i], Floors[i]);
        (probe[stock], isProbing) = (Trace, true);
        system.Derive(time, probe, slope);
        isProbing = false;
        return slope[stock] < -Draining;
    }
}
