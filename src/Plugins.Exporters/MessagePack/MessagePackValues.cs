using System.Diagnostics;
using MessagePack;
using PoissonPlatform.Plugins.Exporters.Documents;

namespace PoissonPlatform.Plugins.Exporters.MessagePack;

/// <summary>Writes documents with the low-level writer, which caches no types and so lets this plugin unload.</summary>
internal static class MessagePackValues
{
    public static void Pack(this Spool spool, object? value)
    {
        var writer = new MessagePackWriter(spool);
        Write(ref writer, value);
        writer.Flush();
    }

    private static void Write(ref MessagePackWriter writer, object? value)
    {
        switch (value)
        {
            case null: writer.WriteNil(); break;
            case double real: writer.Write(real); break;
            case string text: writer.Write(text); break;
            case bool flag: writer.Write(flag); break;
            case long whole: writer.Write(whole); break;
            case ulong whole: writer.Write(whole); break;
            case ImmutableArray<double> reals:
                writer.WriteArrayHeader(reals.Length);
                foreach (var real in reals) writer.Write(real);
                break;
            case object?[] items:
                writer.WriteArrayHeader(items.Length);
                foreach (var item in items) Write(ref writer, item);
                break;
            case Map map:
                writer.WriteMapHeader(map.Count);
                foreach (var (key, entry) in map)
                {
                    writer.Write(key);
                    Write(ref writer, entry);
                }

                break;
            default: throw new UnreachableException($"A document cannot hold a {value.GetType()}.");
        }
    }
}
