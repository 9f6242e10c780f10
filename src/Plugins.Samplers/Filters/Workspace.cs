namespace PoissonPlatform.Plugins.Samplers.Filters;

/// <summary>The working arrays for one chunk of a column. They live on the stack, and each starts on a cache line.</summary>
internal unsafe struct Workspace
{
    /// <summary>The cells taken at once: few enough for the first-level cache.</summary>
    public const int Chunk = 512;

    /// <summary>At most half of a chunk is gathered, and then padded to a whole vector.</summary>
    private const int Gathered = Chunk / 2 + 16;

    public fixed double Uniforms[Chunk];
    public fixed double GatheredUniforms[Gathered];
    public fixed double GatheredMeans[Gathered];
    public fixed double GatheredTrials[Gathered];
    public fixed double GatheredCounts[Gathered];

    /// <summary>What a filter's loops hand to each other: at most six floats for each cell, and for one more vector.</summary>
    public fixed float Scratch[6 * (Chunk + 16)];

    /// <summary>The first cell of each vector, of four floats or more, that holds a small mean.</summary>
    public fixed int StartedVectors[Chunk / 4];

    /// <summary>The first cell of each vector that holds an open cell.</summary>
    public fixed int OpenVectors[Chunk / 4];

    /// <summary>The same for each half of those vectors.</summary>
    public fixed int OpenHalves[Chunk / 2];

    /// <summary>The cells not proved to be 0 or 1.</summary>
    public fixed ushort OpenCells[Chunk];

    /// <summary>A bit for each cell, set if it is among those.</summary>
    public fixed byte OpenBits[Chunk / 8];
}
