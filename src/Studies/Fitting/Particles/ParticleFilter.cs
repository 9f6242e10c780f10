using PoissonPlatform.Kernel.Persistence;
using PoissonPlatform.Kernel.Time;
using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>
/// The bootstrap filter of Gordon, Salmond and Smith (1993), with systematic resampling. Its likelihood is unbiased.
/// A particle is a snapshot of one clock, so every mechanism that can be saved can be filtered.
/// </summary>
internal sealed class ParticleFilter(Observer observer, int count)
{
    private readonly double[] weights = new double[count];
    private readonly int[] parents = new int[count];
    private readonly double[] seen = new double[(long)count * observer.Evidence.Measures.Length];
    private Swarm before = new(count);
    private Swarm after = new(count);

    /// <summary>The datum that no particle could give, if the last likelihood was 0.</summary>
    public Datum? Lost { get; private set; }

    /// <summary>The fewest effective particles in the last run, and when.</summary>
    public (double Particles, double Time) Thinnest { get; private set; }

    /// <summary>Hears each datum's number, and every particle's value for it, before they are weighed.</summary>
    public Action<int, double[]>? Foresee { get; init; }

    public double LogLikelihood(Trajectory clock, ObservationLaw[] laws, StudyRandom random)
    {
        if (!clock.Calendar.CanSave) throw new ModelException(
            "The particle filter copies replications, and one with processes in C# cannot be copied.");
        var (total, number) = (0.0, (long)(random.Uniform() * (1L << 52)));
        (Lost, Thinnest) = (null, (double.PositiveInfinity, 0));
        foreach (var (nth, survey) in observer.Evidence.Surveys.Index())
        {
            clock.Cancellation.ThrowIfCancellationRequested();
            (before, after) = (after, before);
            for (var p = 0; p < count; p++)
            {
                if (nth == 0) clock.Start(number++);
                else Branch(clock, parents[p], number++);
                observer.Advance(clock, survey, seen.AsSpan(p * survey.Count, survey.Count));
                after.Save(p, clock);
            }

            total += Weigh(survey, laws);
            if (Lost is not null) return double.NegativeInfinity;
            Resample(random.Uniform());
        }

        return total;
    }

    // A copy gets streams of its own. The stays of those who are present are part of the state, and rightly shared.
    private void Branch(Trajectory clock, int parent, long number)
    {
        before.Restore(parent, clock);
        clock.Branch(number);
    }

    /// <summary>Sets the weights, which add up to 1, and gives the log of the survey's likelihood.</summary>
    private double Weigh(Survey survey, ObservationLaw[] laws)
    {
        Array.Clear(weights);
        var (constant, most) = (0.0, 0.0);
        for (var i = 0; i < survey.Count; i++)
        {
            var (datum, offset) = (observer.Evidence.Data[survey.First + i], i);
            var law = laws[datum.Series];
            Foresee?.Invoke(survey.First + i, [.. weights.Select((_, p) => seen[p * survey.Count + offset])]);
            for (var p = 0; p < count; p++) weights[p] += law.Kernel(datum.Value, seen[p * survey.Count + i]);
            (constant, most) = (constant + law.Constant(datum.Value), weights.Max());
            if (!double.IsNegativeInfinity(most)) continue;
            Lost = datum;
            return most;
        }

        var (sum, squares) = (0.0, 0.0);
        foreach (ref var weight in weights.AsSpan()) sum += weight = Math.Exp(weight - most);
        foreach (ref var weight in weights.AsSpan()) squares += (weight /= sum) * weight;
        if (1 / squares < Thinnest.Particles) Thinnest = (1 / squares, survey.Time);
        return constant + most + Math.Log(sum / count);
    }

    private void Resample(double offset)
    {
        var (parent, reach, last) = (0, weights[0], Array.FindLastIndex(weights, weight => weight > 0));
        for (var p = 0; p < count; p++)
        {
            while (reach < (p + offset) / count && parent < last) reach += weights[++parent];
            parents[p] = parent;
        }
    }

    /// <summary>The particles of one time, end to end in one buffer.</summary>
    private sealed class Swarm
    {
        private const int MostBytes = 256 << 20;
        private readonly Snapshot saving;
        private readonly Snapshot restoring;
        private readonly long[] starts;

        public Swarm(int count)
        {
            var bytes = new MemoryStream();
            (saving, restoring, starts) = (new(bytes, restoring: false), new(bytes, restoring: true), new long[count]);
        }

        public void Save(int particle, Trajectory clock)
        {
            if (particle == 0) saving.Stream.Position = 0;
            starts[particle] = saving.Stream.Position;
            if (starts[particle] > MostBytes)
                throw new ModelException($"The particles pass the limit of {MostBytes >> 20} MB. Lower --particles.");
            clock.SaveOrRestore(saving);
        }

        public void Restore(int particle, Trajectory clock)
        {
            restoring.Stream.Position = starts[particle];
            clock.SaveOrRestore(restoring);
        }
    }
}
