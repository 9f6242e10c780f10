namespace PoissonPlatform;

/// <summary>A family of distributions that models call by name, for draws and for sojourn times.</summary>
public interface IDistribution : IPlugin
{
    /// <summary>
    /// Resolves one call, or throws <see cref="ModelException"/> if its arguments have the wrong number or names.
    /// </summary>
    Law Bind(DistributionCall call);
}

/// <summary>The form of one call to a distribution. The numbers come later, because they may change from draw to draw.</summary>
/// <param name="Arguments">The arguments as written.</param>
public sealed record DistributionCall(ImmutableArray<DistributionArgument> Arguments)
{
    /// <summary>The observations of a data file that the call names.</summary>
    public ImmutableArray<Observation> Data { get; init; } = [];
}

/// <summary>One argument of a call to a distribution.</summary>
/// <param name="Name">Its name, or null if it is given by position.</param>
/// <param name="Law">Its law, if the argument is itself a call to a distribution.</param>
public sealed record DistributionArgument(string? Name = null, Law? Law = null);

/// <summary>
/// A distribution bound to one call. Each method takes the values of the call's arguments in written order; in place of
/// an argument that the law <see cref="Absorbs"/> stand the values of that argument's own arguments.
/// </summary>
public abstract class Law
{
    /// <summary>How many values its methods take. A law that absorbs this one finds its values by that.</summary>
    public abstract int Arity { get; }

    /// <summary>Whether it takes the argument at this position as a law, as a mixture does, and not as a drawn number.</summary>
    public virtual bool Absorbs(int argument) => false;

    /// <summary>
    /// Why these values are not allowed, as a clause in lower case, or null if they are. The other methods assume that they are.
    /// </summary>
    public abstract string? Refuse(ReadOnlySpan<double> values);

    /// <summary>The probability of a draw at or below <paramref name="x"/>.</summary>
    public abstract double Cdf(ReadOnlySpan<double> values, double x);

    /// <summary>
    /// The least x whose <see cref="Cdf"/> reaches <paramref name="level"/>. Levels 0 and 1 give the ends of the support.
    /// </summary>
    public abstract double Quantile(ReadOnlySpan<double> values, double level);

    /// <summary>
    /// The probability of a draw above <paramref name="x"/>. Overriding it keeps the digits of a far upper tail.
    /// </summary>
    public virtual double Survival(ReadOnlySpan<double> values, double x) => 1 - Cdf(values, x);

    /// <summary>The mean.</summary>
    public abstract double Mean(ReadOnlySpan<double> values);

    /// <summary>The variance.</summary>
    public abstract double Variance(ReadOnlySpan<double> values);

    /// <summary>The number of equal exponential phases in series that give exactly this law, or 0 if none does.</summary>
    public virtual int Phases(ReadOnlySpan<double> values) => 0;

    /// <summary>One draw. By default it inverts one uniform number, which keeps scenarios coupled.</summary>
    public virtual double Draw(ReadOnlySpan<double> values, RandomStream stream) => Quantile(values, stream.Uniform());

    /// <summary>The next few results of <see cref="Draw"/>.</summary>
    public virtual void Fill(ReadOnlySpan<double> values, RandomStream stream, Span<double> draws)
    {
        foreach (ref var draw in draws) draw = Draw(values, stream);
    }

    /// <summary>One <see cref="Draw"/> for each lane, all with the same values.</summary>
    public virtual void Draws(ReadOnlySpan<double> values, ISampler sampler, StreamColumn streams, Span<double> draws)
    {
        for (var lane = 0; lane < streams.Length; lane++)
        {
            var stream = streams[lane];
            draws[lane] = Draw(values, new RandomStream(streams.Generator, sampler, ref stream));
            streams[lane] = stream;
        }
    }
}
