using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>
/// Particle marginal Metropolis-Hastings (Andrieu, Doucet and Holenstein 2010) in four chains. The warm-up tunes the proposal
/// and the number of particles, and is thrown away. After it nothing adapts, so the chains keep the exact posterior.
/// </summary>
internal sealed class Chains
{
    public const int Count = 4;
    private const int WarmRounds = 5;
    private const int WarmSteps = 60;
    private const int FewestParticles = 50;
    private const int MostParticles = 2000;
    private readonly Posterior posterior;
    private readonly Chain[] chains;
    private Matrix<double> stride;

    /// <summary>Starts the chains apart, around a point whose likelihood is not 0.</summary>
    public Chains(Posterior posterior, double[] centre, Matrix<double> covariance, int particles)
    {
        (this.posterior, Particles, stride) = (posterior, particles, covariance.Cholesky().Factor);
        chains = [.. Enumerable.Range(0, Count)
            .Select(c => new Chain(centre, posterior.Observer.NewRandom(StudyRandom.Purpose.Chain, c)))];
        foreach (var chain in chains) chain.Point = [.. Propose(chain, 2).Select(share => Math.Clamp(share, 1e-6, 1 - 1e-6))];
        Advance(0);
        foreach (var chain in chains.Where(chain => double.IsNegativeInfinity(chain.LogLikelihood))) chain.Point = centre;
    }

    public int Particles { get; private set; }

    public int Steps => chains[0].Path.Count;

    public double Acceptance => chains.Sum(chain => chain.Accepted) / (double)(Count * Steps);

    /// <summary>One coordinate along each chain.</summary>
    public double[][] Along(int axis) => [.. chains.Select(chain => chain.Path.Select(point => point[axis]).ToArray())];

    public double[] Median() => [.. posterior.Factors.Select((_, axis) => Along(axis).SelectMany(path => path).Median())];

    public void WarmUp(bool choosesParticles, StudyContext context)
    {
        var history = new List<double[]>();
        for (var round = 0; round < WarmRounds; round++)
        {
            Advance(WarmSteps, context.Part(round / (double)WarmRounds, (round + 1.0) / WarmRounds));
            history = [.. history.Skip(history.Count / 2), .. chains.SelectMany(chain => chain.Path)];
            stride = Acceptance < 0.03 ? stride / 2 : Stride(history);
            if (choosesParticles && round is 1 or 3) ChooseParticles(round);
            foreach (var chain in chains) (chain.Path, chain.Accepted) = ([], 0);
        }
    }

    public void Advance(int steps, StudyContext? context = null)
    {
        var done = 0;
        Threads.Map(Count, posterior.Observer.Settings, c =>
        {
            var (chain, filter) = (chains[c], new ParticleFilter(posterior.Observer, Particles));
            if (double.IsNegativeInfinity(chain.LogLikelihood))
                chain.LogLikelihood = posterior.LogLikelihood(chain.Point, filter, chain.Random);
            for (var step = 0; step < steps; step++)
            {
                var proposal = Propose(chain, 1);
                var likelihood = posterior.LogLikelihood(proposal, filter, chain.Random);
                if (Math.Log(chain.Random.Uniform()) < likelihood - chain.LogLikelihood)
                    (chain.Point, chain.LogLikelihood, chain.Accepted) = (proposal, likelihood, chain.Accepted + 1);
                chain.Path.Add(chain.Point);
                context?.Reached(Interlocked.Increment(ref done) / (double)(Count * steps));
            }

            return c;
        });
    }

    /// <summary>Independent estimates of the log likelihood at one point.</summary>
    public double[] Repeat(double[] point, int first, int count) => Threads.Map(count, posterior.Observer.Settings, i =>
        posterior.LogLikelihood(
            point, new(posterior.Observer, Particles), posterior.Observer.NewRandom(StudyRandom.Purpose.Filter, first + i)));

    private double[] Propose(Chain chain, double reach)
    {
        var steps = stride * Vector<double>.Build.Dense([.. chain.Point.Select(_ => chain.Random.Normal())]);
        return [.. chain.Point.Zip(steps, (x, step) => x + reach * step)];
    }

    // The covariance so far times 2.38^2 / d (Haario et al. 2001). A little of the last proposal keeps it from going flat.
    private Matrix<double> Stride(List<double[]> history)
    {
        var points = Matrix<double>.Build.DenseOfRowArrays(history);
        var mean = points.ColumnSums() / history.Count;
        var centred = points.MapIndexed((_, axis, value) => value - mean[axis], Zeros.Include);
        var covariance = centred.TransposeThisAndMultiply(centred) / history.Count;
        return (2.38 * 2.38 / mean.Count * covariance + 0.05 * stride.TransposeAndMultiply(stride)).Cholesky().Factor;
    }

    // The variance of the log likelihood falls as 1 / particles, and near 1 the chains do most for their cost.
    private void ChooseParticles(int round)
    {
        var variance = Repeat(Median(), 100 * round, 24).Variance();
        Particles = (int)Math.Clamp(
            Particles * (double.IsFinite(variance) ? Math.Min(variance, 5) : 5), FewestParticles, MostParticles);
        foreach (var chain in chains) chain.LogLikelihood = double.NegativeInfinity;
    }

    private sealed class Chain(double[] start, StudyRandom random)
    {
        public StudyRandom Random => random;

        public double[] Point { get; set; } = start;

        public double LogLikelihood { get; set; } = double.NegativeInfinity;

        public List<double[]> Path { get; set; } = [];

        public int Accepted { get; set; }
    }
}
