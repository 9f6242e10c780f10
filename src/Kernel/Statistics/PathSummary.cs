namespace PoissonPlatform.Kernel.Statistics;

/// <summary>The statistics of each recorded name at each time of the grid.</summary>
internal sealed class PathSummary
{
    private const int MostSlots = 512;

    private readonly RunShape shape;
    private readonly bool bands;
    private readonly Moments moments;
    private Sketch[] sketches = [];
    private long count;

    // A lone path is its own summary, at 8 bytes a cell. The sums and sketches start with the second.
    private double[]? lone;

    public PathSummary(RunShape shape, bool bands)
    {
        (this.shape, this.bands, Cells) = (shape, bands, shape.Grid.Length * shape.Recorded.Length);
        if (bands && Cells > Limits.BandedValues)
        {
            throw new ModelException(
                $"Bands over {Cells} recorded values pass the limit of {Limits.BandedValues}. Record fewer.");
        }

        moments = new Moments(Cells);
    }

    public int Cells { get; }

    public void Add(ReadOnlySpan<double> path)
    {
        if (count++ == 0)
        {
            lone = path.ToArray();
            return;
        }

        if (count == 2) StartSums();
        Accumulate(path);
    }

    public void Merge(PathSummary other)
    {
        if (other.count == 1) Add(other.lone);
        if (other.count < 2) return;
        if (count < 2) StartSums();
        count += other.count;
        moments.Merge(other.moments);
        for (var i = 0; i < sketches.Length; i++) sketches[i].Merge(other.sketches[i]);
    }

    public Series Series() => new(shape.Grid, [.. shape.Recorded.Select(Track)]);

    public void Write(BinaryWriter writer)
    {
        foreach (var value in lone ?? []) writer.Write(value);
        if (count < 2) return;
        moments.Write(writer);
        foreach (var sketch in sketches) sketch.Write(writer);
    }

    public void Read(BinaryReader reader, long replications)
    {
        count = replications;
        if (count == 1) lone = [.. Enumerable.Range(0, Cells).Select(_ => reader.ReadDouble())];
        if (count < 2) return;
        StartSums();
        moments.Read(reader);
        foreach (var sketch in sketches) sketch.Read(reader, count);
    }

    private void StartSums()
    {
        if (bands) sketches = Sketch.Row(Cells, MostSlots);
        if (lone is not null) Accumulate(lone);
        lone = null;
    }

    private void Accumulate(ReadOnlySpan<double> path)
    {
        moments.Add(path);
        for (var i = 0; i < sketches.Length; i++) sketches[i].Add(path[i]);
    }

    private Track Track(string name, int column)
    {
        var cells = Enumerable.Range(0, shape.Grid.Length).Select(time => time * shape.Recorded.Length + column);
        ImmutableArray<double> mean = [.. cells.Select(cell => lone is null ? moments.Mean(cell, count) : lone[cell] + 0.0)];
        var track = new Track(name, mean, [.. cells.Select(cell => moments.Sd(cell, count))]);
        if (!bands) return track;
        if (count < 2) return track with { Bands = [.. Ranking.Levels.Select(level => new Band(level, mean))] };

        var quantiles = cells.Select(cell => sketches[cell].Rank().Quantiles()).ToList();
        var along = Ranking.Levels.Select((level, i) => new Band(level, [.. quantiles.Select(q => q[i].Value)]));
        return track with { Bands = [.. along] };
    }
}
