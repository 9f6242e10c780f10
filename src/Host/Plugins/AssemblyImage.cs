using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace PoissonPlatform.Host.Plugins;

/// <summary>Reads what an assembly needs without loading it, so that a bad file never reaches the runtime.</summary>
internal static class AssemblyImage
{
    public static AssemblyName Contracts { get; } = typeof(IPlugin).Assembly.GetName();

    /// <summary>
    /// The assemblies that it references, or a <see cref="RefusalException"/> that says what is wrong with the file.
    /// </summary>
    public static List<AssemblyName> References(string path) => Read<List<AssemblyName>>(path, metadata =>
        [.. metadata.AssemblyReferences.Select(handle => metadata.GetAssemblyReference(handle).GetAssemblyName())]);

    /// <summary>The names of the interfaces of other assemblies that its types implement.</summary>
    public static HashSet<string> Interfaces(string path) => Read(path, metadata =>
    {
        HashSet<string> names = [];
        foreach (var type in metadata.TypeDefinitions)
        {
            foreach (var listed in metadata.GetTypeDefinition(type).GetInterfaceImplementations())
            {
                if (metadata.GetInterfaceImplementation(listed).Interface is { Kind: HandleKind.TypeReference } handle)
                    names.Add(metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)handle).Name));
            }
        }

        return names;
    });

    /// <summary>Whether it could hold plugins. A native library cannot.</summary>
    public static bool UsesContracts(string path)
    {
        try
        {
            return References(path).Exists(reference => reference.Name == Contracts.Name);
        }
        catch (RefusalException)
        {
            return false;
        }
    }

    private static T Read<T>(string path, Func<MetadataReader, T> read)
    {
        var name = Path.GetFileName(path);
        using var file = File.OpenRead(path);
        var truncated = $"{name} is truncated at {file.Length} bytes. It may still be being copied.";
        if (file.Length < 2) throw new RefusalException(truncated);
        if (file.ReadByte() != 'M' || file.ReadByte() != 'Z') throw new RefusalException($"{name} is not a .NET assembly.");
        file.Position = 0;
        try
        {
            using var image = new PEReader(file, PEStreamOptions.LeaveOpen);
            if (image.PEHeaders.SectionHeaders.Any(section =>
                (long)section.PointerToRawData + section.SizeOfRawData > file.Length))
                throw new RefusalException(truncated);
            if (!image.HasMetadata) throw new RefusalException($"{name} is native code, not a .NET assembly.");
            return read(image.GetMetadataReader());
        }
        catch (BadImageFormatException)
        {
            throw new RefusalException($"{name} is truncated or damaged: its {file.Length} bytes are not a whole .NET assembly.");
        }
    }
}
