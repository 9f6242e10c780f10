namespace PoissonPlatform.Plugins.Delays.Tests;

/// <summary>One delay with a stream of its own, driven by hand.</summary>
internal sealed class Bench
{
    private StreamState state = Calls.Generator.Start(5, 6, 7);

    public Bench(string realisation, string sojourn, double step)
    {
        (Law, Values) = Calls.Bind(sojourn);
        var plugin = Calls.Plugins.Require<IDelayRealisation>(realisation == "amounts" ? "buffer" : realisation, "realisation");
        Delay = ((Timetable)plugin.Realise(new(Law, [.. Values])))
            .Create(new(1, 0, step, RealAmounts: realisation == "amounts"))[0];
    }

    public Law Law { get; }

    public double[] Values { get; }

    public Delay Delay { get; }

    public ISampler Sampler { get; init; } = Calls.Sampler;

    public void Admit(double count, double time) =>
        Delay.Admit(new(count, time), Values, new RandomStream(Calls.Generator, Sampler, ref state));

    public void Withdraw(double count) => Delay.Withdraw(count, new RandomStream(Calls.Generator, Sampler, ref state));

    public void Reseed() => state = Calls.Generator.Start(8, 9, 10);

    public List<(double Time, double Count)> Drain()
    {
        var exits = new List<(double, double)>();
        while (Delay.NextExit is var time && double.IsFinite(time)) exits.Add((time, Delay.Release(time)));
        return exits;
    }
}
