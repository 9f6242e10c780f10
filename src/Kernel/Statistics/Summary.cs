using System.Runtime.InteropServices;

namespace PoissonPlatform.Kernel.Statistics;

/// <summary>
/// The statistics of any number of replications, in constant memory. Its state depends only on which replications it holds:
/// any order of adding and any partition into merged summaries give the same digits. One thread uses it at a time.
/// Its sketches cost most while they fill, so keep one summary for each thread rather than one for each block.
/// </summary>
internal sealed class Summary(RunShape shape, bool bands)
{
    private const byte FormatVersion = 1;
    private const int MostCorrelated = 32, MostSlots = 4096;

    private readonly Moments moments = new(shape.Outputs.Length);
    private readonly CrossProducts products = new(Math.Min(shape.Outputs.Length, MostCorrelated));
    private readonly Sketch[] sketches = Sketch.Row(shape.Outputs.Length, MostSlots);
    private readonly PathSummary paths = new(shape, bands);

    public long Count { get; private set; }

    private (int Outputs, int Cells, bool Bands) Layout => (sketches.Length, paths.Cells, bands);

    /// <summary>Adds one replication, laid out as for <see cref="IReplicationSink.Add"/>.</summary>
    public void Add(ReadOnlySpan<double> outputs, ReadOnlySpan<double> path)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(outputs.Length, sketches.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(path.Length, paths.Cells);
        Count++;
        moments.Add(outputs);
        products.Add(outputs);
        for (var i = 0; i < outputs.Length; i++) sketches[i].Add(outputs[i]);
        paths.Add(path);
    }

    /// <summary>Adds the replications of another summary, which is left as it was.</summary>
    public void Merge(Summary other)
    {
        if (other == this || other.Layout != Layout)
            throw new ArgumentException("Only another summary of the same shape can be merged.", nameof(other));
        Count += other.Count;
        moments.Merge(other.moments);
        products.Sums.Merge(other.products.Sums);
        for (var i = 0; i < sketches.Length; i++) sketches[i].Merge(other.sketches[i]);
        paths.Merge(other.paths);
    }

    public ImmutableArray<OutputSummary> Outputs()
    {
        var reach = Count < 2 ? 0 : StudentT.Critical95(Count - 1) / Math.Sqrt(Count);
        return [.. shape.Outputs.Select((name, i) => Output(name, i, reach))];
    }

    /// <summary>The correlations among the first 32 outputs, or null with fewer than two outputs or replications.</summary>
    public Correlations? Correlations()
    {
        if (products.Width < 2 || Count < 2) return null;
        var matrix = new ImmutableArray<double>[products.Width];
        for (var i = 0; i < matrix.Length; i++)
        {
            var row = new double[matrix.Length];
            for (var j = 0; j < row.Length; j++) row[j] = j < i ? matrix[j][i] : products.Correlation(i, j, moments, Count);
            matrix[i] = ImmutableCollectionsMarshal.AsImmutableArray(row);
        }

        return new(shape.Outputs[..products.Width], ImmutableCollectionsMarshal.AsImmutableArray(matrix));
    }

    /// <summary>The series, or null if there is no grid.</summary>
    public Series? Series() => shape.Grid.IsEmpty ? null : paths.Series();

    public void Write(BinaryWriter writer)
    {
        writer.Write(FormatVersion);
        writer.Write(Layout.Outputs);
        writer.Write(Layout.Cells);
        writer.Write(Layout.Bands);
        writer.Write7BitEncodedInt64(Count);
        moments.Write(writer);
        products.Sums.Write(writer);
        foreach (var sketch in sketches) sketch.Write(writer);
        paths.Write(writer);
    }

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    /// <exception cref="InvalidDataException">It is cut short, inconsistent, or of another version or shape.</exception>
    public static Summary Read(BinaryReader reader, RunShape shape, bool bands)
    {
        var summary = new Summary(shape, bands);
        try
        {
            summary.Fill(reader);
        }
        catch (Exception e) when (e is EndOfStreamException or FormatException)
        {
            throw Stored.Damaged("it is cut short or garbled");
        }

        return summary;
    }

    private void Fill(BinaryReader reader)
    {
        if (reader.ReadByte() is var version and not FormatVersion)
            throw Stored.Damaged($"it has format version {version}, and this program reads version {FormatVersion}");
        if ((reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean()) != Layout)
            throw Stored.Damaged("it belongs to a run of another shape");
        Count = reader.ReadCount();
        moments.Read(reader);
        products.Sums.Read(reader);
        foreach (var sketch in sketches) sketch.Read(reader, Count);
        paths.Read(reader, Count);
    }

    private OutputSummary Output(string name, int i, double reach)
    {
        var (mean, sd, ranking) = (moments.Mean(i, Count), moments.Sd(i, Count), sketches[i].Rank());
        return new(name, Count, mean, sd, new Interval(mean - reach * sd, mean + reach * sd), ranking.Min, ranking.Max)
        {
            Quantiles = ranking.Quantiles(),
            Histogram = ranking.Histogram(),
        };
    }
}
