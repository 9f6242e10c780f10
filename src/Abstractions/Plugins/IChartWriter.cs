using PoissonPlatform.Charts;

namespace PoissonPlatform;

/// <summary>Draws charts in a file format.</summary>
public interface IChartWriter : IPlugin
{
    /// <summary>The endings of its files, in lower case with the dot.</summary>
    ImmutableArray<string> Extensions { get; }

    /// <summary>The media type of its files.</summary>
    string MediaType { get; }

    /// <summary>Writes one chart, and flushes. The caller owns the stream.</summary>
    void Write(Chart chart, Stream output);
}
