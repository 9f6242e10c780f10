using PoissonPlatform.Host.Plugins;
using PoissonPlatform.Kernel;
using PoissonPlatform.Verification;

namespace PoissonPlatform.Host.Scaffolding;

/// <summary>
/// Writes a plugin project. It carries its own copy of our assemblies, so it builds anywhere and needs no feed of ours.
/// </summary>
internal static class Scaffold
{
    private const string Templates = "scaffold/";
    private const int LongestName = 64;
    private static readonly string[] PluginsForTests = ["PoissonPlatform.Plugins.Samplers", "PoissonPlatform.Plugins.Delays"];

    /// <summary>Makes the project in a new or empty folder, whole or not at all, and says where.</summary>
    public static string Create(string name, string parent, CancellationToken stopping)
    {
        if (name.Length is 0 or > LongestName || !char.IsLetter(name[0])
            || !name.All(c => char.IsLetterOrDigit(c) || c is '_' or '-'))
            throw new ModelException(
                $"'{name}' cannot name a plugin. Start with a letter, and use up to {LongestName} letters, digits, '_' and '-'.");
        var folder = Path.Combine(parent, name);
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            throw new ModelException($"'{name}' already exists here, and is left as it is.");

        var draft = Path.Combine(parent, $".poisson-{Path.GetRandomFileName()}.part");
        try
        {
            WriteSources(name, draft);
            CopyAssemblies(Directory.CreateDirectory(Path.Combine(draft, "lib")).FullName);
            stopping.ThrowIfCancellationRequested();
            if (Directory.Exists(folder)) Directory.Delete(folder);
            Directory.Move(draft, folder);
            return folder;
        }
        finally
        {
            if (Directory.Exists(draft)) Directory.Delete(draft, recursive: true);
        }
    }

    private static void WriteSources(string name, string folder)
    {
        var space = string.Concat(name.Split(['_', '-'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => char.ToUpperInvariant(word[0]) + word[1..])) + "Plugin";
        string Fill(string text) =>
            text.Replace("{{namespace}}", space, StringComparison.Ordinal).Replace("{{name}}", name, StringComparison.Ordinal);

        var host = typeof(Scaffold).Assembly;
        foreach (var template in host.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Templates, StringComparison.Ordinal)))
        {
            var path = Path.Combine(folder, template[Templates.Length..].Replace('\\', '/')
                .Replace("NAME", name, StringComparison.Ordinal));
            using var text = new StreamReader(host.GetManifestResourceStream(template)!);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, Fill(text.ReadToEnd()));
        }
    }

    private static void CopyAssemblies(string lib)
    {
        var ours = new[] { typeof(IPlugin), typeof(Simulation), typeof(PluginChecks) }.Select(type => type.Assembly.Location)
            .ToList();
        var manuals = ours.Select(assembly => Path.ChangeExtension(assembly, ".xml")).Where(File.Exists);
        var plugins =
            PluginsForTests.SelectMany(plugin => Directory.GetFiles(Path.Combine(CatalogOptions.BuiltIn, plugin), "*.dll"));
        foreach (var file in plugins.Concat(ours).Concat(manuals))
            File.Copy(file, Path.Combine(lib, Path.GetFileName(file)), overwrite: true);
    }
}
