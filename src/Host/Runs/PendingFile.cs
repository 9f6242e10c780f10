namespace PoissonPlatform.Host.Runs;

/// <summary>A file that appears whole or not at all: it is written beside its place, then renamed into it.</summary>
internal sealed class PendingFile : IDisposable
{
    private readonly FileStream stream;
    private readonly string? draft;
    private readonly CancellationToken stopping;
    private readonly CancellationTokenRegistration onStop;

    /// <summary>
    /// Opens it now, so that a path that cannot be written is an <see cref="IOException"/> before any work is done.
    /// </summary>
    /// <param name="path">Where it goes. A link is followed, and stays a link.</param>
    /// <param name="stopping">Discards it at once, even if its writer is stuck.</param>
    public PendingFile(string path, CancellationToken stopping)
    {
        Target = FinalPath(path);
        this.stopping = stopping;
        var folder = Path.GetDirectoryName(Target);
        if (Directory.Exists(Target)) throw new IOException("it is a folder.");
        if (!Directory.Exists(folder)) throw new IOException($"there is no folder '{folder}'.");
        try
        {
            if (OpenIfDevice(Target) is { } device)
            {
                stream = device;
                return;
            }

            draft = Path.Combine(folder, $".poisson-{Path.GetRandomFileName()}.part");
            stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 1 << 16);
            if (!OperatingSystem.IsWindows() && File.Exists(Target)) File.SetUnixFileMode(draft, File.GetUnixFileMode(Target));
        }
        catch (UnauthorizedAccessException)
        {
            throw new IOException("permission to write there is denied.");
        }

        onStop = stopping.Register(() => File.Delete(draft));
    }

    public string Target { get; }

    public Stream Stream => stream;

    public static string FinalPath(string path)
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName;
    }

    /// <summary>Writes what is buffered, which is the last moment at which a full disk can show.</summary>
    public void Close() => stream.Dispose();

    public void Commit()
    {
        Close();
        stopping.ThrowIfCancellationRequested();
        if (draft is not null) File.Move(draft, Target, overwrite: true);
    }

    /// <summary>Discards it, unless it was committed.</summary>
    public void Dispose()
    {
        onStop.Dispose();
        try
        {
            Close();
        }
        catch (IOException)
        {
            // What could not be flushed was about to be thrown away.
        }

        if (draft is not null) File.Delete(draft);
    }

    // A pipe or a device must be written to, not replaced. It shows as an empty file whose length cannot be set.
    private static FileStream? OpenIfDevice(string path)
    {
        FileStream existing;
        try
        {
            existing = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        }
        catch (FileNotFoundException)
        {
            return null;
        }

        try
        {
            if (existing.Length == 0) existing.SetLength(0);
            existing.Dispose();
            return null;
        }
        catch (Exception fault) when (fault is IOException or NotSupportedException)
        {
            return existing;
        }
    }
}
