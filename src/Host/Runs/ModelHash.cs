using System.Collections;
using System.Reflection;
using System.Security.Cryptography;

namespace PoissonPlatform.Host.Runs;

/// <summary>The SHA-256 of what a model says, whatever file or code said it. Places and prose are left out.</summary>
internal sealed class ModelHash
{
    private readonly Dictionary<Type, PropertyInfo[]> properties = [];
    private readonly BinaryWriter writer;

    private ModelHash(BinaryWriter writer) => this.writer = writer;

    public static string Of(Model model)
    {
        using var hash = SHA256.Create();
        using (var writer = new BinaryWriter(new BufferedStream(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))))
            new ModelHash(writer).Write(model with { Name = "", Description = "", Source = "", Warnings = [] });
        return Convert.ToHexStringLower(hash.Hash!);
    }

    private void Write(object? value)
    {
        switch (value)
        {
            case Expr expr: WriteExpr(expr); break;
            case double number: writer.Write(number); break;
            case null or string or bool or int or long or Enum: writer.Write(value?.ToString() ?? ""); break;
            case IEnumerable items:
                foreach (var item in items)
                {
                    writer.Write(true);
                    Write(item);
                }

                writer.Write(false);
                break;

            // Code is covered by the hash of its plugin.
            case Delegate: break;
            case var part when part.GetType().Assembly == typeof(Model).Assembly: WritePart(part); break;
        }
    }

    // By reflection, so that no part added to the description is forgotten. One that a model does not use leaves its hash alone.
    private void WritePart(object part)
    {
        var type = part.GetType();
        if (!properties.TryGetValue(type, out var known))
        {
            properties[type] = known = Array.FindAll(
                type.GetProperties(), one => one.CanWrite && one.PropertyType != typeof(Place));
            Array.Sort(known, (a, b) => string.CompareOrdinal(a.Name, b.Name));
        }

        writer.Write(type.Name);
        foreach (var property in known)
        {
            if (property.GetValue(part) is not { } value || value is false or "" or ICollection { Count: 0 }) continue;
            writer.Write(property.Name);
            Write(value);
        }

        writer.Write("");
    }

    // The common terms are spelt out because a model may have millions.
    private void WriteExpr(Expr expr)
    {
        switch (expr)
        {
            case Number number:
                writer.Write("0");
                writer.Write(number.Value);
                break;
            case Reference reference:
                writer.Write("$");
                writer.Write(reference.Name);
                break;
            case Call call:
                writer.Write("(");
                writer.Write(call.Function.ToString());
                writer.Write(call.Arguments.Length);
                foreach (var argument in call.Arguments) WriteExpr(argument);
                break;
            default: WritePart(expr); break;
        }
    }
}
