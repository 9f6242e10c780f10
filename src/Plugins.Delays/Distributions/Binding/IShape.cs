namespace PoissonPlatform.Plugins.Delays;

/// <summary>A distribution with its numbers filled in. It is a struct, so that making one for each draw costs nothing.</summary>
internal interface IShape
{
    /// <summary>Whether each draw is the quantile of one uniform number, so that those can be drawn in blocks.</summary>
    static virtual bool Inverts => false;

    double Mean { get; }

    double Variance { get; }

    /// <inheritdoc cref="Law.Phases"/>
    int Phases { get; }

    /// <summary>Why numbers that are each allowed do not go together, or null.</summary>
    string? Refusal { get; }

    double Cdf(double x);

    double Survival(double x);

    double Quantile(double level);

    double Draw(RandomStream stream);
}
