using PoissonPlatform.Studies.Experiments;

namespace PoissonPlatform.Studies.Fitting;

/// <summary>The two ways to fit.</summary>
public enum Estimator
{
    /// <summary>Least squares on the deterministic model, with bootstrap intervals.</summary>
    LeastSquares,

    /// <summary>Particle MCMC on the stochastic model.</summary>
    Particles,
}

/// <summary>How an observation scatters about the model's value.</summary>
public enum Scatter
{
    /// <summary>With one standard deviation throughout.</summary>
    Normal,

    /// <summary>As a count whose variance is its mean.</summary>
    Poisson,

    /// <summary>As a count whose variance is <c>mean + mean^2 / size</c>.</summary>
    NegativeBinomial,
}

/// <summary>The order of the numbers in a date.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year.</summary>
    Dmy,

    /// <summary>Month, day, year.</summary>
    Mdy,

    /// <summary>Year, month, day.</summary>
    Ymd,
}

/// <summary>A unit of the model's time, on the calendar.</summary>
public enum CalendarUnit
{
    /// <summary>A day.</summary>
    Day,

    /// <summary>A minute.</summary>
    Minute,

    /// <summary>An hour.</summary>
    Hour,

    /// <summary>Seven days.</summary>
    Week,

    /// <summary>A calendar month.</summary>
    Month,

    /// <summary>Twelve calendar months.</summary>
    Year,
}

/// <summary>The options of <c>fit</c>.</summary>
public sealed record FitOptions
{
    /// <summary>The observations.</summary>
    [Option("The observations: a CSV file with headings, a column of times or dates, and a column for each series.",
        Required = true)]
    public ModelFile? Data { get; init; }

    /// <summary>The unknowns.</summary>
    [Option("A parameter or start value to estimate. Its bounds may end in :log; with none, it may be 1,000 times less or more.",
        Value = "NAME[=LOW:HIGH]", Required = true)]
    public ImmutableArray<Factor> Estimate { get; init; } = [];

    /// <summary>What the columns measure.</summary>
    [Option("What a column measures: a state or formula, or for counts per period a flow or new(STATE). It may begin with a "
        + "share, as in rho*infection, and end in its own :NOISE. The default is each column that is headed by such a name.",
        Value = "COLUMN=NAME")]
    public ImmutableArray<string> Observe { get; init; } = [];

    /// <summary>The way to fit.</summary>
    [Option("Fit the deterministic model or the stochastic one. The default is least-squares, unless --method is a random one.")]
    public Estimator? By { get; init; }

    /// <summary>The observations' scatter.</summary>
    [Option("How observations scatter about the model. The default is normal, but poisson for counts under --by particles.")]
    public Scatter? Noise { get; init; }

    /// <summary>The normal noise's standard deviation.</summary>
    [Option("The standard deviation of normal noise, if it is known.", Min = 1e-100)]
    public double? Sd { get; init; }

    /// <summary>The negative binomial's size.</summary>
    [Option("The size of negative binomial noise, if it is known. The variance is mean + mean^2 / size.", Min = 1e-6, Max = 1e8)]
    public double? Size { get; init; }

    /// <summary>The column of times.</summary>
    [Option("The column of times or dates. The default is the first whose heading says so, or else the first.", Value = "COLUMN")]
    public string? Time { get; init; }

    /// <summary>Where the model starts, in the data's terms.</summary>
    [Option("The date, or the time in the data, at which the model starts. For dates the default is the first, "
        + "or one period before it if there are counts per period.", Value = "DATE")]
    public string? Origin { get; init; }

    /// <summary>The model's unit of time.</summary>
    [Option("The model's unit of time, if the data have dates.")]
    public CalendarUnit Unit { get; init; }

    /// <summary>The order in dates.</summary>
    [Option("How to read a date such as 01/02/2024, if the file does not settle it.")]
    public DateOrder? DateOrder { get; init; }

    /// <summary>The period of a count.</summary>
    [Option("The time that each count covers, up to its row's time. The default is the shortest between rows.", Min = 1e-100)]
    public double? Period { get; init; }

    /// <summary>Whether periods differ.</summary>
    [Option("Let each count cover all the time since the row before.")]
    public bool Uneven { get; init; }

    /// <summary>The bootstrap's size.</summary>
    [Option("For least squares, the simulated data sets behind the intervals. 0 gives no intervals.", Min = 0, Max = 100_000)]
    public int Bootstrap { get; init; } = 400;

    /// <summary>The filter's size.</summary>
    [Option("The particles in the filter. The default is chosen from the noise in the likelihood.", Min = 2, Max = 1_000_000)]
    public int? Particles { get; init; }

    /// <summary>The budget.</summary>
    [Option("The most steps of least squares (default 200), or kept steps of each of the four chains (default 3,000).",
        Min = 1, Max = 1_000_000)]
    public int? Iterations { get; init; }

    /// <summary>When the chains may stop.</summary>
    [Option("The chains stop when they agree and are worth this many independent draws of every unknown.", Min = 20)]
    public int Draws { get; init; } = 200;
}
