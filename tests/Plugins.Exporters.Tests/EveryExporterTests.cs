using System.Globalization;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using PoissonPlatform.Plugins.Exporters.Csv;

namespace PoissonPlatform.Plugins.Exporters.Tests;

public class EveryExporterTests
{
    private static readonly PluginSet Plugins = PluginSet.From(typeof(CsvExporter).Assembly);

    public static TheoryData<string> All => [.. Plugins.All<IExporter>().Select(exporter => exporter.Name)];

    public static TheoryData<string> OfRows =>
        [.. Plugins.All<IExporter>().Where(exporter => exporter.Contents.Contains(ExportContent.Replications))
            .Select(exporter => exporter.Name)];

    [Theory]
    [MemberData(nameof(All))]
    public void The_culture_changes_no_byte(string name)
    {
        var exporter = Plugins.Find<IExporter>(name)!;
        var invariant = exporter.Contents.Select(content => Example.Bytes(exporter, content)).ToList();
        var (usual, odd) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        odd.NumberFormat =
            new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "~", NaNSymbol = "?" };
        CultureInfo.CurrentCulture = odd;
        try
        {
            Assert.Equal(invariant, exporter.Contents.Select(content => Example.Bytes(exporter, content)));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Series_without_a_grid_are_refused_before_the_run(string name)
    {
        var request = new ExportRequest(ExportContent.Series, Example.Shape with { Grid = [] });
        Assert.Contains(
            "--every", Assert.Throws<ModelException>(() => Plugins.Find<IExporter>(name)!.Begin(Stream.Null, request)).Message);
    }

    [Theory]
    [MemberData(nameof(OfRows))]
    public void Paths_reach_the_stream_as_they_come(string name)
    {
        using var stream = new MemoryStream();
        using var export = Plugins.Find<IExporter>(name)!.Begin(stream, new ExportRequest(ExportContent.Paths, Example.Shape));
        for (var i = 0; i < 330_000; i++) export.Add(i, [], [i, 1, 2, 3, 4, 5]);
        var beforeTheEnd = stream.Length;
        export.Finish(Example.Result);
        Assert.InRange(beforeTheEnd, 0.7 * stream.Length, stream.Length);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void A_stream_that_cannot_seek_gets_the_same_bytes(string name)
    {
        var exporter = Plugins.Find<IExporter>(name)!;
        using MemoryStream packed = new(), unpacked = new();
        using (var pipe = new GZipStream(packed, CompressionMode.Compress, leaveOpen: true))
            Example.Export(exporter, ExportContent.Paths, pipe);
        packed.Position = 0;
        new GZipStream(packed, CompressionMode.Decompress).CopyTo(unpacked);
        Assert.Equal(Example.Bytes(exporter, ExportContent.Paths), unpacked.ToArray());
    }

    [Theory]
    [MemberData(nameof(All))]
    public void The_plugin_unloads_after_exporting(string name)
    {
        var context = ExportInOwnContext(name);
        for (var i = 0; i < 50 && context.IsAlive; i++)
        {
            GC.Collect();
            GC.WaitForPendingFinalizers();
            Thread.Sleep(10);
        }

        Assert.False(context.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference ExportInOwnContext(string name)
    {
        var context = new PluginContext();
        var exporter =
            PluginSet.From(context.LoadFromAssemblyName(typeof(CsvExporter).Assembly.GetName())).Find<IExporter>(name)!;
        foreach (var content in exporter.Contents) Example.Bytes(exporter, content);
        context.Unload();
        return new WeakReference(context);
    }

    // As in the host, the plugin has its own copy of everything but the contracts and the framework.
    private sealed class PluginContext() : AssemblyLoadContext(isCollectible: true)
    {
        protected override System.Reflection.Assembly? Load(System.Reflection.AssemblyName name) =>
            Path.Combine(AppContext.BaseDirectory, name.Name + ".dll") is var file && File.Exists(file)
            && name.Name != typeof(IPlugin).Assembly.GetName().Name
                ? LoadFromAssemblyPath(file)
                : null;
    }
}
