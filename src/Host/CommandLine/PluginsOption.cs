using System.CommandLine;
using PoissonPlatform.Host.Plugins;

namespace PoissonPlatform.Host.CommandLine;

/// <summary><c>--plugins DIR</c>.</summary>
internal sealed class PluginsOption : Option<string[]>
{
    public PluginsOption() : base("--plugins")
    {
        Description = "A folder of more plugins, or a plugin's built project. Repeatable.";
        HelpName = "DIR";
    }

    /// <summary>The built-in folder, then the user's.</summary>
    public CatalogOptions Read(ParseResult parsed) =>
        new([CatalogOptions.BuiltIn, .. (parsed.GetValue(this) ?? []).Select(FullPath)]);

    public static string FullPath(string folder) => Directory.Exists(folder)
        ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))
        : throw new ModelException(File.Exists(folder)
            ? $"--plugins: '{folder}' is a file. Give the folder that holds it."
            : $"--plugins: there is no folder '{folder}'.");
}
