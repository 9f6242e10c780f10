namespace PoissonPlatform.Host.Plugins;

/// <summary>What the catalog knows of one entry of a plugins folder.</summary>
internal sealed class Slot(Bundle bundle, int folder)
{
    private int? tried;
    private int? lastSeen;

    /// <summary>The entry as it was last seen.</summary>
    public Bundle Bundle { get; set; } = bundle;

    /// <summary>Which of the catalog's folders it is in.</summary>
    public int Folder { get; } = folder;

    /// <summary>The last good version.</summary>
    public PluginVersion? Serving { get; set; }

    public string? Refusal { get; set; }

    /// <summary>
    /// The paths that the last try looked at, there or not: a lone assembly's neighbours, or a model's data files.
    /// </summary>
    public HashSet<string> Sought { get; set; } = [];

    /// <summary>Whether the last look missed it.</summary>
    public bool Missed { get; set; }

    public IEnumerable<string> Files => Bundle.Kind == BundleKind.Folder
        ? Directory.GetFiles(Bundle.Location, "*", SearchOption.AllDirectories)
        : Sought.Append(Bundle.Location).Distinct().Where(File.Exists);

    /// <summary>Whether its files differ from those last tried and, if asked, have stood still since the look before.</summary>
    public bool TakeChange(bool settle)
    {
        var (before, now) = (lastSeen, Stamp());
        lastSeen = now;
        if (now == tried || (settle && now != before)) return false;
        tried = now;
        return true;
    }

    /// <summary>Makes the next look try it again.</summary>
    public void Retry() => tried = null;

    private int Stamp()
    {
        var stamp = new HashCode();
        foreach (var path in Files.Order(StringComparer.Ordinal))
        {
            var link = new FileInfo(path);
            var file = link.LinkTarget is null ? link : link.ResolveLinkTarget(returnFinalTarget: true) as FileInfo;
            stamp.Add(path);
            if (file is { Exists: true }) stamp.Add(HashCode.Combine(file.Length, file.LastWriteTimeUtc, file.CreationTimeUtc));
        }

        return stamp.ToHashCode();
    }
}
