namespace PoissonPlatform.Host.Plugins;

/// <summary>The forms in which plugins arrive.</summary>
internal enum BundleKind
{
    /// <summary>An assembly with its private dependencies.</summary>
    Folder,

    /// <summary>One assembly, which may use others that lie beside it.</summary>
    Assembly,

    /// <summary>Any other file. It is a model if an importer claims its ending.</summary>
    File,
}

/// <summary>One entry of a plugins folder: what is added, replaced and removed as a whole.</summary>
/// <param name="Name">The entry's own name.</param>
/// <param name="Location">Its full path. For a project it is the newest build output.</param>
/// <param name="Kind">Its form.</param>
internal sealed record Bundle(string Name, string Location, BundleKind Kind)
{
    /// <summary>The folder in which its assemblies or data files are looked for.</summary>
    public string Home => Kind == BundleKind.Folder ? Location : Path.GetDirectoryName(Location)!;

    public bool IsBuiltIn => Path.GetDirectoryName(Location) == CatalogOptions.BuiltIn;

    /// <summary>Whether it came with the program, and was not put in the built-in folder afterwards.</summary>
    public bool IsOurs =>
        IsBuiltIn && Kind == BundleKind.Folder && Name.StartsWith("PoissonPlatform.Plugins.", StringComparison.Ordinal);

    /// <summary>The entries of a folder, by name. A project's folder stands for that one plugin.</summary>
    public static IEnumerable<Bundle> In(string folder)
    {
        if (!Directory.Exists(folder)) return [];
        if (IsProject(folder)) return [At(folder)];
        var paths = Directory.GetFileSystemEntries(folder);
        Array.Sort(paths, StringComparer.Ordinal);
        return paths.Where(path => !Path.GetFileName(path).StartsWith('.')).Select(At);
    }

    public static Bundle At(string path)
    {
        var name = Path.GetFileName(path);
        if (Directory.Exists(path)) return new(name, IsProject(path) ? NewestBuild(path) ?? path : path, BundleKind.Folder);
        return new(name, path, name.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? BundleKind.Assembly : BundleKind.File);
    }

    public static bool IsProject(string folder) => Directory.EnumerateFiles(folder, "*.csproj").Any();

    /// <summary>The name of one of its files within a stored copy, in which the bundle keeps its own name.</summary>
    public string StoredName(string file)
    {
        var relative = Path.GetRelativePath(Home, file).Replace('\\', '/');
        return Kind == BundleKind.Folder ? $"{Name}/{relative}" : relative;
    }

    private static string? NewestBuild(string project)
    {
        var bin = Path.Combine(project, "bin");
        if (!Directory.Exists(bin)) return null;
        return Directory.GetFiles(bin, "*.deps.json", SearchOption.AllDirectories)
            .Select(manifest => manifest[..^".deps.json".Length] + ".dll")
            .OrderByDescending(File.GetLastWriteTimeUtc).Select(Path.GetDirectoryName).FirstOrDefault();
    }
}
