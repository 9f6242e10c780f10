namespace PoissonPlatform.Host.Plugins;

/// <summary>Gets a model from a file or a plugin. Whatever goes wrong is a <see cref="ModelException"/>.</summary>
internal static class ModelSource
{
    /// <summary>The stack of a thread that reads or plans a model. The default differs tenfold between systems.</summary>
    public const int StackBytes = 64 << 20;

    /// <summary>The model that a user means by a path or a name. A file that exists comes first.</summary>
    public static Model Resolve(string pathOrName, PluginLease lease, ISet<string>? sought = null)
    {
        if (File.Exists(pathOrName)) return ReadFile(pathOrName, lease, sought: sought);
        if (lease.Plugins.Find<IModelPlugin>(pathOrName) is not null) return Named(pathOrName, lease);
        if (Directory.Exists(pathOrName))
        {
            var hint = Bundle.IsProject(pathOrName) ? $" To use the plugin built there, add --plugins {pathOrName}." : "";
            throw new ModelException($"'{pathOrName}' is a folder, not a model file.{hint}");
        }

        var models = lease.Plugins.All<IModelPlugin>().Select(model => model.Name);
        var nearest = NearestFile(pathOrName) ?? Spelling.Nearest(pathOrName, models);
        var advice = nearest is null ? "'poisson plugins' lists the models." : $"Did you mean '{nearest}'?";
        throw new ModelException($"There is no file or model named '{pathOrName}'. {advice}");
    }

    /// <summary>The model that a plugin offers. No file is read because of the name.</summary>
    public static Model Named(string name, PluginLease lease)
    {
        var plugin = lease.Plugins.Require<IModelPlugin>(name, "model");
        return Blaming($"The model '{name}' could not be built", () => Sources.Build(plugin));
    }

    /// <summary>Reads a file, whose data files are found relative to it.</summary>
    /// <param name="path">The file.</param>
    /// <param name="lease">The importers.</param>
    /// <param name="shownAs">Its name in messages, if not the path.</param>
    /// <param name="sought">Gets its full path, and that of each data file that it asks for.</param>
    public static Model ReadFile(string path, PluginLease lease, string? shownAs = null, ISet<string>? sought = null)
        => Read(OpenFile(path, shownAs ?? path, sought), lease);

    /// <summary>The content of a model file or a data file.</summary>
    public static ModelFile OpenFile(string path, string shownAs, ISet<string>? sought)
    {
        if (path == "") throw new ModelException("A file's name is empty.");
        sought?.Add(Path.GetFullPath(path));
        try
        {
            return Open(path, shownAs, sought);
        }
        catch (IOException fault)
        {
            throw new ModelException($"'{shownAs}' cannot be read: {fault.Message}");
        }
    }

    /// <summary>Reads content with the importer that claims its ending or, failing one such, recognises it.</summary>
    public static Model Read(ModelFile file, PluginLease lease)
    {
        var claimants = Claimants(file.Name, lease).ToList();
        var importer = claimants.Count == 1 ? claimants[0] : Blaming($"The format of '{file.Name}' could not be told", () =>
            claimants.Concat(lease.Preferred<IImporter>()).FirstOrDefault(candidate => candidate.Recognises(file))
                ?? claimants.FirstOrDefault());
        if (importer is not null)
            return Blaming($"The importer '{importer.Name}' failed on '{file.Name}'", () => Sources.Read(file, importer));

        var endings = lease.Preferred<IImporter>().SelectMany(known => known.Extensions).Distinct().Order(StringComparer.Ordinal)
            .ToList();
        var known = endings.Count == 0 ? "No importer is loaded." : $"Model files end in {string.Join(", ", endings)}.";
        throw new ModelException($"'{file.Name}' is in no format that an importer knows. {known}");
    }

    public static IEnumerable<IImporter> Claimants(string fileName, PluginLease lease) => lease.Preferred<IImporter>()
        .Where(importer => importer.Extensions.Any(ending => fileName.EndsWith(ending, StringComparison.OrdinalIgnoreCase)));

    private static ModelFile Open(string path, string shownAs, ISet<string>? sought) => new(shownAs, Content(path))
    {
        Open = name =>
        {
            if (name.Contains('\0', StringComparison.Ordinal)) throw new IOException("That is not a file's name.");
            var beside = Path.GetFullPath(name, Path.GetDirectoryName(Path.GetFullPath(path))!);
            sought?.Add(beside);
            return Open(beside, Path.Combine(Path.GetDirectoryName(shownAs) ?? "", name), sought);
        },
    };

    // A pipe or a device has no length, so the limit is also held while reading.
    private static ReadOnlyMemory<byte> Content(string path)
    {
        if (Directory.Exists(path)) throw new IOException("It is a folder.");
        try
        {
            using var file = File.OpenRead(path);
            var content = new MemoryStream();
            var buffer = new byte[1 << 16];
            while (Math.Max(content.Length, file.CanSeek ? file.Length : 0) <= Limits.FileBytes)
            {
                var count = file.Read(buffer);
                if (count == 0) return content.GetBuffer().AsMemory(0, (int)content.Length);
                content.Write(buffer, 0, count);
            }

            throw new IOException($"It is past the limit on file size, {Limits.FileBytes >> 20} MB.");
        }
        catch (UnauthorizedAccessException)
        {
            throw new IOException("Permission is denied.");
        }
    }

    private static string? NearestFile(string path)
    {
        var folder = Path.GetDirectoryName(path) ?? "";
        if (!Directory.Exists(folder == "" ? "." : folder)) return null;
        var names = Directory.EnumerateFiles(folder == "" ? "." : folder, "*", new EnumerationOptions()).Take(10_000)
            .Select(file => Path.GetFileName(file)).ToList();
        var wanted = Path.GetFileName(path);
        var nearest = names.Find(name => Path.GetFileNameWithoutExtension(name) == wanted) ?? Spelling.Nearest(wanted, names);
        return nearest is null ? null : Path.Combine(folder, nearest);
    }

    private static T Blaming<T>(string what, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception fault) when (fault is not (ModelException or OperationCanceledException))
        {
            throw new ModelException($"{what}: {fault.GetType().Name}: {fault.Message}");
        }
    }
}
