using PoissonPlatform.Plugins.Delays;
using PoissonPlatform.Plugins.Exporters.Csv;
using PoissonPlatform.Plugins.Samplers;

namespace PoissonPlatform.Manual.Tests.Snippets;

internal static class BuiltIn
{
    public static PluginSet Plugins { get; } =
        PluginSet.From(typeof(ExactSampler).Assembly, typeof(BufferRealisation).Assembly, typeof(CsvExporter).Assembly);
}
