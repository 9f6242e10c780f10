namespace PoissonPlatform.Plugins.Delays;

/// <summary>A shape that makes many draws quicker together. Each has the bits that <see cref="IShape.Draw"/> gives.</summary>
internal interface IBatchShape : IShape
{
    /// <inheritdoc cref="Law.Fill"/>
    void Fill(RandomStream stream, Span<double> draws);

    /// <summary>One draw for each lane. The span is as long as the column.</summary>
    void Draws(ISampler sampler, StreamColumn streams, Span<double> draws);
}
