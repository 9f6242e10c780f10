namespace PoissonPlatform.Processes;

/// <summary>A named random stream of one replication. It draws through the run's generator, sampler and distributions.</summary>
public abstract class Chance
{
    private protected Chance()
    {
    }

    /// <summary>A number strictly between 0 and 1.</summary>
    public abstract double Uniform();

    /// <summary>Draws from the distribution of this name, with its arguments by position.</summary>
    public abstract double Draw(string distribution, params ReadOnlySpan<double> arguments);

    /// <summary>
    /// Draws from a distribution in the builder's notation, whose arguments may read the model. Build it once, outside the
    /// process.
    /// </summary>
    public abstract double Draw(Expr distribution);

    /// <summary>A time with no memory.</summary>
    public double Exponential(double mean) => Draw("exponential", mean);

    /// <summary>True with a probability.</summary>
    public bool Happens(double probability) => Draw("bernoulli", probability) != 0;

    /// <summary>One of the items, each with the same chance.</summary>
    public T Pick<T>(IReadOnlyList<T> items) => items.Count > 0
        ? items[Math.Min((int)(Uniform() * items.Count), items.Count - 1)]
        : throw new DrawException("there is nothing to pick from");
}
