using System.Security.Cryptography;
using MessagePack;
using MessagePack.Resolvers;

namespace PoissonPlatform.Host.Checkpoints;

/// <summary>
/// The stored form of checkpoints and results: the MessagePack array of "poisson", the format version, the SHA-256 of the body,
/// and the body. The body is MessagePack too, with each record as a map by property name.
/// </summary>
internal static class Envelope
{
    public const int FormatVersion = 1;
    private const string Mark = "poisson";

    // The serialiser caches each type it meets, so it must never be given one from a plugin.
    private static readonly MessagePackSerializerOptions Options =
        ContractlessStandardResolverAllowPrivate.Options.WithSecurity(MessagePackSecurity.UntrustedData);

    public static byte[] Seal<T>(T value)
    {
        var body = MessagePackSerializer.Serialize(value, Options);
        return MessagePackSerializer.Serialize((Mark, FormatVersion, SHA256.HashData(body), body), Options);
    }

    /// <exception cref="InvalidDataException">It is damaged, or of a newer version. The message says which.</exception>
    public static T Open<T>(byte[] bytes)
    {
        try
        {
            var reader = new MessagePackReader(bytes);
            if (reader.ReadArrayHeader() < 2 || reader.ReadString() != Mark)
                throw new InvalidDataException("Poisson did not write it");
            var version = reader.ReadInt32();
            if (version < 1) throw new InvalidDataException("its format version is garbled");
            if (version > FormatVersion)
                throw new InvalidDataException(
                    $"a newer Poisson wrote it, in format version {version}, and this one reads up to version {FormatVersion}",
                    new NotSupportedException());
            var (_, _, checksum, body) = MessagePackSerializer.Deserialize<(string, int, byte[]?, byte[]?)>(bytes, Options);
            return body is not null && SHA256.HashData(body).AsSpan().SequenceEqual(checksum)
                ? MessagePackSerializer.Deserialize<T>(body, Options)
                : throw new InvalidDataException("its checksum is wrong");
        }
        catch (Exception fault) when (fault is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw new InvalidDataException("it is cut short or garbled", fault);
        }
    }

    /// <summary>Whether <see cref="Open"/> refused bytes only for their version, so that they must be left as they are.</summary>
    public static bool IsNewer(InvalidDataException refusal) => refusal.InnerException is NotSupportedException;
}
