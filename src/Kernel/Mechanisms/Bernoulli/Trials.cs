using PoissonPlatform.Kernel.Time;

namespace PoissonPlatform.Kernel.Mechanisms.Bernoulli;

/// <summary>Gives each individual one uniform number, and counts what becomes of them.</summary>
internal sealed class Trials(ReplicationState replication)
{
    private readonly double[] uniforms = new double[1024];

    /// <param name="stream">The stream to draw from.</param>
    /// <param name="individuals">How many are tried.</param>
    /// <param name="bounds">
    /// The running sum of the outcomes' probabilities. A number above the last means that nothing happens.
    /// </param>
    /// <param name="outcomes">Receives how many met each outcome.</param>
    public void Run(int stream, int individuals, ReadOnlySpan<double> bounds, Span<double> outcomes)
    {
        outcomes[..bounds.Length].Clear();
        for (var any = bounds[^1]; individuals > 0; individuals -= uniforms.Length)
        {
            replication.Cancellation.ThrowIfCancellationRequested();
            var batch = uniforms.AsSpan(0, Math.Min(individuals, uniforms.Length));
            replication.Streams[stream].Uniforms(batch);
            foreach (var uniform in batch)
            {
                if (uniform >= any) continue;
                var outcome = 0;
                while (bounds[outcome] <= uniform) outcome++;
                outcomes[outcome]++;
            }
        }
    }
}
