using PoissonPlatform.Host.Terminal;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>
/// The file of <c>poisson run --checkpoint</c>. The checkpoint before the newest lies beside it, to fall back to.
/// </summary>
internal sealed class CheckpointFile
{
    private readonly string path;
    private readonly List<(string Path, RunCheckpoint Saved)> sound = [];

    /// <exception cref="ModelException">There can be no file at that path.</exception>
    public CheckpointFile(string path)
    {
        this.path = path;
        if (path == "" || Directory.Exists(path)) throw Mistake("give the name of a file.");
        try
        {
            File.Create(Draft, 1, FileOptions.DeleteOnClose).Dispose();
            foreach (var file in new[] { path, Previous }.Where(File.Exists)) Read(file);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw Mistake(fault is DirectoryNotFoundException ? "there is no such folder." : fault.Message);
        }
    }

    /// <summary>The seed of the run that is saved, for a command that gives none.</summary>
    public ulong? Seed => sound is [var newest, ..] ? newest.Saved.Settings.Seed : null;

    public string Name => path;

    private string Previous => path + ".previous";

    private string Draft => path + ".part";

    /// <summary>What <paramref name="restore"/> makes of the newest checkpoint that is sound, or null.</summary>
    /// <exception cref="ModelException">The checkpoint is of another run.</exception>
    public T? Restore<TState, T>(Func<TState, T> restore) where T : class
    {
        foreach (var (file, saved) in sound)
        {
            try
            {
                if (saved is TState state) return restore(state);
            }
            catch (InvalidDataException damage)
            {
                if (ResumableRun.IsOfAnotherRun(damage))
                    throw Mistake($"{damage.Message}. Name another file, or delete this one and '{Previous}'.");
                SetAside(file, damage);
            }
        }

        return null;
    }

    // At every moment one of the two names holds a whole checkpoint.
    public void Write<TState>(TState state)
    {
        try
        {
            using (var draft = File.Create(Draft))
            {
                draft.Write(Envelope.Seal(state));
                draft.Flush(flushToDisk: true);
            }

            if (File.Exists(path)) File.Move(path, Previous, overwrite: true);
            File.Move(Draft, path);
        }
        catch (IOException fault)
        {
            File.Delete(Draft);
            throw new IOException($"The checkpoint '{path}' could not be written, and the last one stays: {fault.Message}",
                fault);
        }
    }

    public ModelException Mistake(string cause) => new($"--checkpoint {path}: {cause}");

    // Whatever the file is, it is not ours to overwrite.
    private static void SetAside(string file, InvalidDataException damage)
    {
        var aside = Enumerable.Range(1, int.MaxValue - 1).Select(n => $"{file}.unused{(n == 1 ? "" : n)}")
            .First(name => !Path.Exists(name));
        File.Move(file, aside);
        Messages.Warning($"'{file}' cannot be used as a checkpoint: {damage.Message}. It is now '{aside}'.");
    }

    private void Read(string file)
    {
        using (var content = File.OpenRead(file))
        {
            if (!content.CanSeek || Path.GetFullPath(file).StartsWith("/dev/", StringComparison.Ordinal) && content.Length == 0)
                throw new IOException("it is not an ordinary file.");
        }

        try
        {
            sound.Add((file, Envelope.Open<RunCheckpoint>(File.ReadAllBytes(file))));
        }
        catch (InvalidDataException damage)
        {
            if (Envelope.IsNewer(damage)) throw Mistake($"{damage.Message}.");
            SetAside(file, damage);
        }
    }
}
