using System.Security.Cryptography;
using System.Text;

namespace PoissonPlatform.Host.Plugins;

/// <summary>
/// Keeps each version of a bundle in a folder named by its hash, which never changes. A loader reads dependencies as late as
/// their first use, so it must not read them from a folder that someone may overwrite.
/// </summary>
internal sealed class PluginStore(string root)
{
    private readonly string root = Directory.CreateDirectory(root).FullName;

    public static string Hash(Bundle bundle, IEnumerable<string> files) =>
        Hash(files.Select(file => (bundle.StoredName(file), file)));

    /// <summary>
    /// Copies these files of a bundle. The hash is that of the copy, whatever happens to the original meanwhile.
    /// </summary>
    /// <returns>The version, and whether the store lacked it.</returns>
    public (Pin Pin, bool IsNew) Keep(Bundle bundle, IReadOnlyCollection<string> files)
    {
        var known = Hash(bundle, files);
        if (IsWhole(known)) return (new(bundle.Name, known), false);

        var arriving = Path.Combine(root, $"arriving-{Guid.NewGuid():N}");
        try
        {
            foreach (var file in files) Copy(file, Path.Combine(arriving, bundle.StoredName(file)));
            var hash = HashOfCopy(arriving);
            if (IsWhole(hash)) return (new(bundle.Name, hash), false);
            Remove(hash);
            Directory.Move(arriving, Path.Combine(root, hash));
            return (new(bundle.Name, hash), true);
        }
        finally
        {
            Remove(Path.GetFileName(arriving));
        }
    }

    /// <summary>Where the copy of a version lies.</summary>
    public Bundle Find(Pin pin) => Bundle.At(Path.Combine(root, pin.Hash, Path.GetFileName(pin.Name)));

    /// <summary>Whether the version is here, with the content that its hash promises.</summary>
    public bool IsWhole(string hash) =>
        hash.Length == 2 * SHA256.HashSizeInBytes && hash.All(char.IsAsciiHexDigitLower)
        && Directory.Exists(Path.Combine(root, hash)) && HashOfCopy(Path.Combine(root, hash)) == hash;

    /// <summary>Deletes every other version, and what a killed process left half copied.</summary>
    public void KeepOnly(IReadOnlySet<string> hashes)
    {
        foreach (var name in Directory.GetDirectories(root).Select(folder => Path.GetFileName(folder)))
        {
            if (!hashes.Contains(name)) Remove(name);
        }
    }

    public void Remove(string hash)
    {
        try
        {
            if (Directory.Exists(Path.Combine(root, hash))) Directory.Delete(Path.Combine(root, hash), recursive: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // Windows locks an assembly until its context is collected. The next pruning takes it.
        }
    }

    private static void Copy(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        using var source = File.OpenRead(from);
        using var target = File.Create(to);
        source.CopyTo(target);
        target.Flush(flushToDisk: true);
    }

    private static string HashOfCopy(string folder) => Hash(
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .Select(file => (Path.GetRelativePath(folder, file).Replace('\\', '/'), file)));

    private static string Hash(IEnumerable<(string Name, string Path)> files)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var (name, path) in files.OrderBy(file => file.Name, StringComparer.Ordinal))
        {
            using var content = File.OpenRead(path);
            hash.AppendData(Encoding.UTF8.GetBytes(name + '\0'));
            hash.AppendData(SHA256.HashData(content));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
