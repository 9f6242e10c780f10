using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text;
using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.Tests.Plugins;

/// <summary>Makes versions of the fixture plugin by patching its built files, which is far quicker than compiling each.</summary>
internal static class Swappable
{
    public const string Main = "Swappable.dll";
    public const string Dependency = "System.CommandLine.dll";

    private static readonly string Built = Path.Combine(AppContext.BaseDirectory, "fixtures", "Swappable");

    public static string Manifest => File.ReadAllText(Path.Combine(Built, "Swappable.deps.json"));

    public static void Install(string folder, int version, string fault = "none")
    {
        Directory.CreateDirectory(folder);
        File.WriteAllBytes(Path.Combine(folder, Dependency), Patched(Dependency, "version=000", $"version={version:000}"));
        File.WriteAllBytes(Path.Combine(folder, Main), Patched(Main, "fault=none", $"fault={fault}"));
    }

    /// <summary>Makes an installed plugin look as if it had been compiled against version 2 of the contracts.</summary>
    public static void RaiseContractsVersion(string folder)
    {
        var bytes = File.ReadAllBytes(Path.Combine(folder, Main));
        using var image = new PEReader([.. bytes]);
        var metadata = image.GetMetadataReader();
        var row = metadata.AssemblyReferences.ToList()
            .FindIndex(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name) == AssemblyImage.Contracts.Name);
        bytes[image.PEHeaders.MetadataStartOffset + metadata.GetTableMetadataOffset(
            TableIndex.AssemblyRef) + row * metadata.GetTableRowSize(TableIndex.AssemblyRef)] = 2;
        File.WriteAllBytes(Path.Combine(folder, Main), bytes);
    }

    public static int VersionIn(PluginLease lease) =>
        (int)lease.Plugins.Require<IGenerator>("swap", "generator").Start(0, 0, 0).A;

    public static int VersionIn(PluginCatalog catalog)
    {
        using var lease = catalog.Lease();
        return VersionIn(lease);
    }

    private static byte[] Patched(string file, string from, string to)
    {
        var bytes = File.ReadAllBytes(Path.Combine(Built, file));
        Encoding.Unicode.GetBytes(to).CopyTo(bytes, bytes.AsSpan().IndexOf(Encoding.Unicode.GetBytes(from)));
        return bytes;
    }
}
