namespace PoissonPlatform;

/// <summary>Statistics along a grid of times.</summary>
/// <param name="Time">The grid.</param>
/// <param name="Tracks">One for each recorded name.</param>
public sealed record Series(ImmutableArray<double> Time, ImmutableArray<Track> Tracks)
{
    /// <summary>The track with this name.</summary>
    public Track this[string name] =>
        Tracks.FirstOrDefault(track => track.Name == name) ?? throw new KeyNotFoundException($"'{name}' was not recorded.");
}

/// <summary>One recorded name along the grid.</summary>
/// <param name="Name">The name.</param>
/// <param name="Mean">The mean at each time.</param>
/// <param name="Sd">The standard deviation at each time.</param>
public sealed record Track(string Name, ImmutableArray<double> Mean, ImmutableArray<double> Sd)
{
    /// <summary>Quantiles along the grid, if bands were asked for.</summary>
    public ImmutableArray<Band> Bands { get; init; } = [];

    /// <summary>The path of the embedded deterministic model, if that was run.</summary>
    public ImmutableArray<double> Deterministic { get; init; } = [];
}

/// <summary>One quantile along the grid.</summary>
/// <param name="Level">The share, from 0 to 1.</param>
/// <param name="Values">The quantile at each time.</param>
public sealed record Band(double Level, ImmutableArray<double> Values);
