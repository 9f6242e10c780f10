namespace PoissonPlatform.Host.Jobs.Storage;

/// <summary>The folder of one host. The system holds its lock, so it is released however the process ends.</summary>
internal sealed class DataFolder : IDisposable
{
    private readonly FileStream claim;

    /// <exception cref="ModelException">It cannot be written, or another host has it.</exception>
    public DataFolder(string path)
    {
        Root = Path.GetFullPath(path);
        var lockFile = Path.Combine(Root, "lock");
        try
        {
            if (OperatingSystem.IsWindows()) Directory.CreateDirectory(Root);
            else Directory.CreateDirectory(Root, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            claim = new FileStream(lockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new ModelException(fault is IOException && File.Exists(lockFile)
                && fault.Message.Contains("another process", StringComparison.Ordinal)
                ? $"Another host is using the data folder '{Root}'. Stop it, or give this one its own with --data."
                : $"The data folder '{Root}' cannot be used: {fault.Message}");
        }

        foreach (var left in Directory.GetFiles(Root, "download-*.part")) File.Delete(left);
    }

    public string Root { get; }

    public string Jobs => Path.Combine(Root, "jobs.db");

    public string PluginVersions => Path.Combine(Root, "plugin-versions");

    /// <summary>A file that is gone once it is closed.</summary>
    public FileStream Scratch() => new(
        Path.Combine(Root, $"download-{Guid.NewGuid():N}.part"), FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None,
            1 << 16, FileOptions.DeleteOnClose);

    public void Dispose() => claim.Dispose();
}
