namespace PoissonPlatform.Host.Plugins;

/// <summary>Finds the assemblies of a bundle, and makes sure that all they need has arrived whole.</summary>
internal static class BundleAssemblies
{
    private static readonly Lazy<HashSet<string>> OfTheHost = new(() =>
    [
        .. ((string?)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") ?? "").Split(Path.PathSeparator)
            .Select(path => Path.GetFileNameWithoutExtension(path)),
    ]);

    /// <summary>
    /// The assemblies that are searched for plugins: the one named like the folder, or else all that use the contracts.
    /// </summary>
    public static List<string> Mains(Bundle bundle)
    {
        if (bundle.Kind == BundleKind.Assembly) return [bundle.Location];
        var namesake = Path.Combine(bundle.Location, bundle.Name + ".dll");
        if (File.Exists(namesake)) return [namesake];
        if (Bundle.IsProject(bundle.Location))
            throw new RefusalException("It is a project that has not been built. Run 'dotnet build' in it.");

        // A build leaves a manifest beside the assembly that it was for, and none beside that assembly's dependencies.
        var all = Directory.GetFiles(bundle.Location, "*.dll").Order(StringComparer.Ordinal).ToList();
        var built = all.FindAll(path => File.Exists(ManifestOf(path)));
        if (built.Count == 1) return built;
        var candidates = built.Count > 0 ? built : all;
        var mains = candidates.FindAll(AssemblyImage.UsesContracts);
        if (mains.Count > 0 || all.Count == 0) return mains;
        candidates.ForEach(path => AssemblyImage.References(path));
        throw new RefusalException($"None of its assemblies references {AssemblyImage.Contracts.Name}.");
    }

    /// <summary>Refuses a bundle that is cut short, lacks a dependency or needs newer contracts.</summary>
    /// <param name="bundle">The bundle.</param>
    /// <param name="sought">Gets each path that was looked at, whether or not a file is there.</param>
    public static void Inspect(Bundle bundle, ISet<string> sought)
    {
        var seen = new HashSet<string>();
        foreach (var main in Mains(bundle))
        {
            var manifest = bundle.Kind == BundleKind.Folder && File.Exists(ManifestOf(main))
                ? File.ReadAllText(ManifestOf(main))
                : "";
            Follow(main, isMain: true, manifest);
        }

        void Follow(string path, bool isMain, string manifest)
        {
            if (!seen.Add(path)) return;
            sought.Add(path);
            foreach (var reference in AssemblyImage.References(path))
            {
                if (reference.Name == AssemblyImage.Contracts.Name)
                {
                    if (reference.Version <= AssemblyImage.Contracts.Version) continue;
                    throw new RefusalException($"{Path.GetFileName(path)} was built against a newer contract, version "
                        + $"{reference.Version}; this host has {AssemblyImage.Contracts.Version}.");
                }

                // A library may reference what it never uses, so only what the plugin or its build asks for must be there.
                var file = Path.GetFileName(reference.Name + ".dll");
                var beside = Path.Combine(bundle.Home, file);
                sought.Add(beside);
                if (File.Exists(beside)) Follow(beside, isMain: false, manifest);
                else if (Lists(manifest, file) || (isMain && !OfTheHost.Value.Contains(reference.Name!)))
                    throw new RefusalException($"{Path.GetFileName(path)} needs {file}, which is missing.");
            }
        }
    }

    private static bool Lists(string manifest, string file) =>
        manifest.Contains($"/{file}\"", StringComparison.Ordinal) || manifest.Contains($"\"{file}\"", StringComparison.Ordinal);

    private static string ManifestOf(string assembly) => Path.ChangeExtension(assembly, ".deps.json");
}
