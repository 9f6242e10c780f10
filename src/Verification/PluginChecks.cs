namespace PoissonPlatform.Verification;

/// <summary>
/// Holds a plugin to its contract and to theory. The seeds are fixed, so a verdict can be repeated, and a sound plugin fails
/// a statistical check about once in a million.
/// </summary>
/// <param name="builtIn">The built-in samplers and distributions, which supply whatever is not being checked.</param>
public sealed class PluginChecks(PluginSet builtIn)
{
    private static readonly RunSettings Defaults = new();

    /// <summary>Checks a plugin of any kind that has checks, or gives null.</summary>
    public Verdict? Any(IPlugin plugin) => plugin switch
    {
        ISampler sampler => Sampler(sampler),
        IGenerator generator => Generator(generator),
        IDistribution distribution => Distribution(distribution),
        IDelayRealisation realisation => Delay(realisation),
        _ => null,
    };

    /// <summary>
    /// Its counts and waiting times follow their distributions over its whole range, and its column forms agree.
    /// </summary>
    public Verdict Sampler(ISampler sampler) => Examine(sampler, exam => new SamplerCheck(exam).Run(), sampler: sampler);

    /// <summary>Its numbers are uniform, along a stream and across streams, and its three forms agree.</summary>
    public Verdict Generator(IGenerator generator) => Examine(generator, GeneratorCheck.Run, generator: generator);

    /// <summary>Its draws, distribution function, quantiles, mean and variance all describe one distribution.</summary>
    /// <param name="distribution">The distribution.</param>
    /// <param name="cases">The arguments of each call to check. With none, it is offered plausible ones.</param>
    public Verdict Distribution(IDistribution distribution, params double[][] cases) =>
        Examine(distribution, exam => new DistributionCheck(exam, distribution).Run(cases));

    /// <summary>It loses no one, keeps the mean and shape of the stay, and can be cleared, saved and restored.</summary>
    public Verdict Delay(IDelayRealisation realisation) =>
        Examine(realisation, exam => new DelayCheck(exam, realisation).Run(builtIn));

    private Verdict Examine(IPlugin plugin, Action<Exam> checks, ISampler? sampler = null, IGenerator? generator = null)
    {
        var exam = new Exam(
            generator ?? builtIn.Require<IGenerator>(Defaults.Generator, "generator"),
            sampler ?? builtIn.Require<ISampler>(Defaults.Sampler, "sampler"));
        checks(exam);
        return new(plugin.Name, exam.Checks, [.. exam.Failures]);
    }
}
