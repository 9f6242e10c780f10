namespace PoissonPlatform.Studies.Experiments;

/// <summary>A study's own random numbers, from the run's generator and seed, apart from every stream of the model.</summary>
internal sealed class StudyRandom
{
    private readonly IGenerator generator;
    private readonly ISampler sampler;
    private StreamState state;

    public StudyRandom(RunSettings settings, PluginSet plugins, Purpose purpose, long number = 0)
    {
        generator = plugins.Require<IGenerator>(settings.Generator, "generator");
        sampler = plugins.Require<ISampler>(settings.Sampler, "sampler");
        state = generator.Start(settings.Seed!.Value, (ulong)purpose, number);
    }

    /// <summary>Each keys a family of streams. Results depend on the numbers.</summary>
    public enum Purpose { Design = 1, Bootstrap = 2, Filter = 3, Chain = 4, Prediction = 5 }

    public double Uniform() => generator.Uniform(ref state);

    public int Below(int count) => Math.Min((int)(Uniform() * count), count - 1);

    public double Normal() => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, Uniform());

    public double Poisson(double mean) => new RandomStream(generator, sampler, ref state).Poisson(mean);

    /// <summary>A gamma variate with scale 1, by Marsaglia and Tsang's (2000) method.</summary>
    public double Gamma(double shape)
    {
        if (shape < 1) return Gamma(shape + 1) * Math.Pow(Uniform(), 1 / shape);
        var d = shape - 1.0 / 3;
        while (true)
        {
            var x = Normal();
            var v = Math.Pow(1 + x / Math.Sqrt(9 * d), 3);
            if (v > 0 && Math.Log(Uniform()) < x * x / 2 + d - d * v + d * Math.Log(v)) return d * v;
        }
    }

    /// <summary>
    /// Points of the unit cube, one in each of <paramref name="count"/> equal parts of every axis (McKay et al. 1979).
    /// </summary>
    public double[][] LatinHypercube(int count, int dimensions)
    {
        var points = Enumerable.Range(0, count).Select(_ => new double[dimensions]).ToArray();
        for (var axis = 0; axis < dimensions; axis++)
        {
            for (var i = 0; i < count; i++)
            {
                var other = Below(i + 1);
                points[i][axis] = points[other][axis];
                points[other][axis] = (i + Uniform()) / count;
            }
        }

        return points;
    }
}
