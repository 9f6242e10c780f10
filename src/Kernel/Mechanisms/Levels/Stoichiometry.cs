namespace PoissonPlatform.Kernel.Mechanisms.Levels;

/// <summary>What one unit of a flow does to one state.</summary>
internal record struct Effect(int Flow, int State, double Amount);

/// <summary>The effects of the deterministic flows, in order of state and then of flow.</summary>
internal sealed class Stoichiometry
{
    private readonly int[] firsts;

    public Stoichiometry(Effect[] effects, int states)
    {
        (Effects, firsts) = (effects, new int[states + 1]);
        foreach (var effect in effects) firsts[effect.State + 1]++;
        for (var i = 0; i < states; i++) firsts[i + 1] += firsts[i];
    }

    public Effect[] Effects { get; }

    public ReadOnlySpan<Effect> On(int state) => Effects.AsSpan(firsts[state], firsts[state + 1] - firsts[state]);

    public void Sum(ReadOnlySpan<double> rates, Span<double> slope)
    {
        slope.Clear();
        foreach (ref readonly var effect in Effects.AsSpan()) slope[effect.State] += effect.Amount * rates[effect.Flow];
    }
}
