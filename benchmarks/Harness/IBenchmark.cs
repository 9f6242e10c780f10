namespace PoissonPlatform.Benchmarks.Harness;

/// <summary>One measurement, which gives rows of one table.</summary>
internal interface IBenchmark
{
    /// <summary>What selects it on the command line.</summary>
    string Name { get; }

    FigureTable Table { get; }

    IEnumerable<Row> Run(Bench bench);
}

/// <summary>A benchmark lacks a tool or a file. The message says how to get it.</summary>
internal sealed class NotInstalledException(string advice) : Exception(advice);
