using System.Globalization;

namespace PoissonPlatform.Verification;

/// <summary>The checks on one plugin as they go: a fresh stream for each, and the failures so far.</summary>
internal sealed class Exam(IGenerator generator, ISampler sampler)
{
    public const int Draws = 50_000;

    public IGenerator Generator { get; } = generator;

    public ISampler Sampler { get; } = sampler;

    public int Checks { get; private set; }

    public List<string> Failures { get; } = [];

    public static string Say(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    public StreamState Start(long lane = 0) => Generator.Start(seed: 1, source: (ulong)Checks, lane);

    public StreamColumn Column(int lanes)
    {
        var column = new StreamColumn(Generator, new ulong[lanes], new ulong[lanes], new double[lanes]);
        for (var lane = 0; lane < lanes; lane++) column[lane] = Start(lane);
        return column;
    }

    public RandomStream On(ref StreamState state) => new(Generator, Sampler, ref state);

    /// <summary>Makes one check, which gives the cause of its failure or null. An exception is a failure too.</summary>
    public void Check(FormattableString subject, Func<FormattableString?> check)
    {
        Checks++;
        try
        {
            if (check() is { } cause) Failures.Add($"{Say(subject)}: {Say(cause)}.");
        }
        catch (Exception fault)
        {
            Failures.Add($"{Say(subject)}: it threw {fault.GetType().Name}: {fault.Message}");
        }
    }
}
